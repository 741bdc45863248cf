// Answers of workers that a view needs beside the result. Each slot asks one question at a time, and keeps its last answer.

interface Slot {
  key?: string;
  isBusy?: boolean;
  answer?: unknown;
}

export class Answers {
  readonly #slots = new Map<string, Slot>();

  constructor(readonly redraw: () => void) {}

  later = <T>(name: string, key: string, ask: () => Promise<T>): T | undefined => {
    const slot = this.#slots.get(name) ?? {};
    this.#slots.set(name, slot);
    if (slot.key !== key && !slot.isBusy) {
      [slot.key, slot.isBusy] = [key, true];
      // The evaluation itself reports whatever makes a question fail.
      void ask()
        .catch(() => undefined)
        .then((answer) => {
          [slot.answer, slot.isBusy] = [answer, false];
          this.redraw();
        });
    }
    return slot.answer as T | undefined;
  };
}
