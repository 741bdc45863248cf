// <measurand-calculator>: an editor and a result, side by side.
import { html, LitElement, nothing, type PropertyValues, type TemplateResult, unsafeCSS } from "lit";
import { guard } from "lit/directives/guard.js";
import CALIBRATOR from "../examples/calibrator.toml?raw";
import { diagnosticList, iconButton, type Part, showDialogs } from "./controls";
import { formView, sourceView } from "./editor";
import { Form, type Locks } from "./editor/form";
import { decoded, Importer } from "./editor/importer";
import { editing } from "./engine/editing";
import { faultsOf } from "./engine/error";
import { sourceOf } from "./engine/source";
import type { Evaluation, Model } from "./engine/types";
import { languageOf, messagesOf } from "./languages";
import { speak, t } from "./messages";
import { results, stated } from "./results";
import { type Choice, VIEWS } from "./results/shown";
import { Answers } from "./state/answers";
import { Evaluator } from "./state/evaluator";
import { undoByKey, Workspace } from "./state/workspace";
import base from "./style/base.css?inline";
import editor from "./style/editor.css?inline";
import views from "./style/results.css?inline";

/** What the site needs of its calculator. It is no part of the element's interface. */
export const insides = new WeakMap<Element, { workspace: Workspace; evaluator: Evaluator; importer: Importer }>();

const words = (text: string | null | undefined): string[] => text?.split(/[\s,]+/).filter(Boolean) ?? [];

export class Calculator extends LitElement {
  static override styles = [base, editor, views].map(unsafeCSS);
  static override properties = {
    src: {},
    theme: {},
    views: {},
    lockEquations: { type: Boolean, attribute: "lock-equations" },
    lockInputs: { attribute: "lock-inputs" },
    // An element's own `lang` tells nobody when it changes.
    _lang: { attribute: "lang" },
  };

  /** The address of a model file. */
  declare src: string | undefined;
  /** `light` or `dark`; otherwise the reader's own. */
  declare theme: string | undefined;
  /** The views that are offered, parted by spaces. */
  declare views: string | undefined;
  declare lockEquations: boolean | undefined;
  /** The names of the inputs that cannot be changed, parted by spaces. */
  declare lockInputs: string | undefined;

  readonly #redraw = (): void => this.requestUpdate();
  readonly #workspace = new Workspace();
  readonly #evaluator = new Evaluator((result) => void this.#announce(result));
  readonly #importer = new Importer(this.#workspace, this.#redraw);
  readonly #answers = new Answers(this.#redraw);
  readonly #sizes = new ResizeObserver(([entry]) => {
    const before = [this.#width, this.#isStacked].join();
    this.#width = Math.max(Math.round(entry?.contentRect.width ?? 0), 240);
    this.#isStacked = this.clientWidth < 960;
    // A result that is taller than the window sticks by its foot.
    (entry?.target as HTMLElement).style.top = this.#isStacked
      ? ""
      : `min(16px, 100vh - ${(entry?.contentRect.height ?? 0) + 16}px)`;
    // Its height changes with most keystrokes, and nothing that is drawn depends on that.
    if (before !== [this.#width, this.#isStacked].join()) requestAnimationFrame(this.#redraw);
  });
  #form: Form | undefined;
  #choice: Choice = { output: 0, view: "budget", showsAll: false, ratio: undefined };
  #showsSource = false;
  /** Counts changes to the editor, so that a run's progress does not draw it again. */
  #edition = 0;
  #width = 560;
  /** Whether the result is below the editor, not beside it. */
  #isStacked = false;
  #language: { code: string; messages: Record<string, string> | undefined } | undefined;
  /** Counts the models that were asked for, so that a slow one does not replace a later one. */
  #requests = 0;

  constructor() {
    super();
    insides.set(this, { workspace: this.#workspace, evaluator: this.#evaluator, importer: this.#importer });
    this.#evaluator.listeners.add(this.#redraw);
    this.#workspace.listeners.add((change) => {
      this.#requests++;
      if (change !== "edited") {
        this.#form?.keysSeen.clear();
        this.#showsSource = false;
        Object.assign(this.#choice, { output: 0, ratio: undefined, showsAll: false });
        // Without an engine nothing is evaluated, and the fault that says so must stay.
        if (this.#language) Object.assign(this.#evaluator, { result: undefined, pair: undefined, faults: [] });
      }
      this.#evaluate();
    });
  }

  /** The model file as it now stands. It can be set to text or to an object. */
  get model(): string {
    return this.#workspace.source ?? "";
  }

  set model(model: Model) {
    this.#workspace.open(sourceOf(model), true);
  }

  override connectedCallback(): void {
    // A model that was set before this class was defined hides the accessor.
    const early = Object.getOwnPropertyDescriptor(this, "model");
    if (early && Reflect.deleteProperty(this, "model")) this.model = early.value as Model;
    super.connectedCallback();
    if (this.#evaluator.progress === "cancelled") this.#evaluate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#evaluator.cancel();
  }

  override willUpdate(changed: PropertyValues): void {
    if (!this.hasUpdated || changed.has("_lang")) void this.#start();
    if (this.hasUpdated ? changed.has("src") : this.#workspace.source === undefined) void this.#load();
  }

  override firstUpdated(): void {
    this.#sizes.observe(this.renderRoot.querySelector(".result-pane") ?? this);
  }

  override updated(): void {
    showDialogs(this.shadowRoot);
  }

  async #start(): Promise<void> {
    const wanted = (): string => languageOf([this.closest("[lang]")?.getAttribute("lang")]);
    const code = wanted();
    try {
      const [core, messages] = await Promise.all([editing(), messagesOf(code)]);
      if (code !== wanted()) return;
      const paste = (text: string, input: string): void =>
        void this.#importer.offer(new Blob([text]), "", this.#language?.code ?? code, input);
      [this.#workspace.core, this.#language] = [core, { code, messages }];
      this.#form ??= new Form(core, this.#workspace, () => this.#redrawEditor(), paste);
      this.#evaluate();
    } catch (cause) {
      this.#evaluator.fail(faultsOf(cause));
    }
  }

  async #load(): Promise<void> {
    const [address, request] = [this.src, ++this.#requests];
    try {
      // An inline model is whole only once the page has been parsed.
      if (document.readyState === "loading")
        await new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
      const response = address ? await fetch(address) : new Response(this.textContent.trim() || CALIBRATOR);
      if (!response.ok) throw new Error(String(response.status));
      const bytes = new Uint8Array(await response.arrayBuffer());
      const source = await decoded(bytes);
      if (request === this.#requests) this.model = source;
    } catch (cause) {
      const message = t("no_source", { address: address ?? "", cause: faultsOf(cause)[0]?.message ?? "" });
      if (request === this.#requests) this.#evaluator.fail([{ severity: "error", code: "source", message }]);
    }
  }

  #evaluate(): void {
    const { source } = this.#workspace;
    if (source !== undefined && this.#language) void this.#evaluator.evaluate(source, this.#language.code);
    this.#redrawEditor();
  }

  #redrawEditor(): void {
    this.#edition++;
    this.requestUpdate();
  }

  async #announce(result: Evaluation): Promise<void> {
    await this.updateComplete;
    if (result === this.#evaluator.result && this.#evaluator.isCurrent)
      this.dispatchEvent(new CustomEvent("result", { detail: structuredClone(result), bubbles: true, composed: true }));
  }

  #editor(locks: Locks, isLocked: boolean): Part {
    const [form, { source, document, past, future, undo, redo }, { faults, result }] = [
      this.#form,
      this.#workspace,
      this.#evaluator,
    ];
    if (!form || source === undefined)
      return html`<div role="alert">${diagnosticList(faults)}</div>
        ${faults.length > 0 ? nothing : html`<p class="muted">${t("loading")}</p>`}`;
    // A source that stops parsing stays in view while it is mended.
    this.#showsSource ||= !document;
    const remarks =
      faults.length > 0
        ? faults
        : (result?.diagnostics.filter(({ severity, code }) => severity === "warning" && code === "unused_input") ?? []);
    Object.assign(form, { document: document ?? {}, faults, remarks, locks, lang: this.#language?.code });
    const view = (showsSource: boolean, label: string): TemplateResult => {
      const choose = (): void => {
        this.#showsSource = showsSource;
        this.#redrawEditor();
      };
      return html`<button
        aria-pressed=${this.#showsSource === showsSource}
        ?disabled=${!document && !showsSource}
        @click=${choose}
      >
        ${label}
      </button>`;
    };
    return html`<div class="heading">
        <h2>${t("model")}</h2>
        ${iconButton("↶", t("undo"), undo, past.length === 0)} ${iconButton("↷", t("redo"), redo, future.length === 0)}
        <span class="switch">${view(false, t("form"))}${view(true, t("source"))}</span>
      </div>
      ${guard([this.#edition, JSON.stringify([remarks, locks])], () => (this.#showsSource ? sourceView(form, isLocked) : formView(form)))}`;
  }

  #results(): Part {
    const evaluator = this.#evaluator;
    const { result, faults, isCurrent, plots } = evaluator;
    const output = Math.min(this.#choice.output, (result?.outputs.length ?? 1) - 1);
    const own = result?.outputs[output];
    if (!result || !own || faults[0]?.code === "empty_model")
      return this.#form && faults.length > 0 ? html`<p class="muted waiting">${t("no_result")}</p>` : nothing;
    const choose = (choice: Partial<Choice>): void => {
      Object.assign(this.#choice, choice);
      this.requestUpdate();
    };
    const choosePair = (pair: [string, string]): void => {
      evaluator.pair = pair;
      this.#evaluate();
    };
    const set = (key: string, value: string): void => this.#form?.set(["settings", key], value);
    const views =
      typeof this.views === "string"
        ? words(this.views).flatMap((word) => VIEWS.filter((view) => view === word))
        : VIEWS;
    const shown = {
      ...this.#choice,
      evaluator,
      result,
      own,
      output,
      plots,
      views,
      width: this.#width,
      lang: this.#language?.code ?? "en",
      choose,
      choosePair,
      set,
      later: this.#answers.later,
    };
    return html`${faults.length > 0 ? html`<p class="remark warning">${t("stale")}</p>` : nothing}
      <div class=${isCurrent ? "result" : "result stale"} ?inert=${faults.length > 0}>${results(shown)}</div>`;
  }

  /** Keeps the statement in sight while the result is far below, and leads to it. */
  #glimpse(): Part {
    const { result, faults, isCurrent } = this.#evaluator;
    const own = result?.outputs[this.#choice.output];
    if (!this.#isStacked || !own || faults.length > 0 || result.inputs.length < 3) return nothing;
    const go = (): void => this.renderRoot.querySelector(".result-pane")?.scrollIntoView();
    return html`<button class="glimpse ${isCurrent ? "" : "stale"}" @click=${go}>
      ${stated(own)} <span aria-hidden="true">↓</span>
    </button>`;
  }

  override render(): TemplateResult {
    speak(this.#language?.messages);
    const locks = { equations: this.lockEquations === true, inputs: words(this.lockInputs) };
    const isLocked = locks.equations || locks.inputs.length > 0;
    return html`<div
      class="root calculator ${this.theme === "light" || this.theme === "dark" ? this.theme : ""}"
      lang=${this.#language?.code ?? "en"}
      @keydown=${(event: KeyboardEvent) => undoByKey(event, this.#workspace)}
    >
      <div class="editor-pane">${this.#editor(locks, isLocked)} ${this.#glimpse()}</div>
      <div class="result-pane">
        <h2 class="unseen">${t("result")}</h2>
        ${this.#results()}
      </div>
      ${this.#importer.render(isLocked ? locks.inputs : undefined)}
    </div>`;
  }
}
