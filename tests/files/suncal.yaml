- mode: uncertainty
  name: Power
  samples: 100000
  functions:
  - {name: P, expr: V**2/R, units: milliwatt, desc: Dissipated power}
  inputs:
  - name: V
    mean: 10.0
    units: volt
    uncerts:
    - {name: certificate, dist: normal, unc: '60', k: 2, units: millivolt, degf: .inf}
    - {name: drift, dist: normal, std: 0.2% + 0.1%range(20), units: volt}
  - name: R
    mean: 100
    units: ohm
    uncerts: []
- mode: risk
  name: Acceptance
