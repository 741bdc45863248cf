// LaTeX reports compile, in each language and whatever a user has typed.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { output, root } from "../scripts/lib/system.mjs";

const TYPED = String.raw`title = '\input{a} & 5% #1 _x ^ ~ $ Ж'
model = "y = -a_b^2 / sqrt(δ) + 2[m/s]/1[m/s]"
inputs.a_b = { value = -1, u = 0.1, description = '}\end{document}' }
inputs."δ" = { readings = [1, 2, 3, 4] }`;
const example = (name) => readFileSync(join(root, "examples", `${name}.toml`), "utf8");
const skip = !output("kpsewhich", ["siunitx.sty"]) && "pdflatex with siunitx is not installed";

for (const lang of ["en", "pl", "hr"]) {
  test(`full reports compile in ${lang}`, { skip }, (t) => {
    const cwd = mkdtempSync(join(tmpdir(), "measurand-"));
    t.after(() => rmSync(cwd, { recursive: true }));
    for (const input of [TYPED, example("calibrator"), example("impedance")]) {
      const flags = `report - --format latex --level full --lang ${lang} -o report.tex`.split(" ");
      execFileSync(join(root, "target/release/measurand"), flags, { cwd, input });
      const { status, stdout } = spawnSync("pdflatex", ["-halt-on-error", "-interaction=nonstopmode", "report.tex"], {
        cwd,
      });
      assert.equal(status, 0, String(stdout).slice(-1500));
      assert.match(String(stdout), /Output written on report\.pdf/);
      assert.deepEqual(readFileSync(join(cwd, "report.tex"), "utf8").match(/U\+(?!0416)\w+/g), null);
    }
  });
}
