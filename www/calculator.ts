// <measurand-calculator>: holds the model's source, and keeps its result up to date.
import { html, LitElement, nothing, type PropertyValues, type TemplateResult, unsafeCSS } from "lit";
import { live } from "lit/directives/live.js";
import { Form, typed } from "./editor/form";
import { isTable, type Table } from "./editor/kinds";
import { run } from "./engine";
import { type Editing, editing } from "./engine/editing";
import { diagnosticsOf } from "./engine/error";
import type { Diagnostic, Evaluation, Plots, Progress } from "./engine/types";
import { DEFAULT_EXAMPLE, EXAMPLES } from "./examples";
import { t } from "./messages";
import { diagnosticList } from "./results/diagnostics";
import { results } from "./results";
import style from "./style.css?inline";

export class Calculator extends LitElement {
  static override styles = unsafeCSS(style);
  static override properties = { src: {} };

  /** The address of a model file. */
  declare src: string | undefined;

  #core: Editing | undefined;
  #form: Form | undefined;
  #source = "";
  #isEdited = false;
  /** The user's own model, while an example is open. */
  #putBy: string | undefined;
  #showsSource = false;
  #result: Evaluation | undefined;
  #plots: Plots | undefined;
  /** Whether the result is of the source as it now stands. */
  #isCurrent = false;
  #faults: Diagnostic[] = [];
  #progress: Progress | "cancelled" | undefined;
  #running = new AbortController();
  #output = 0;
  #pair: [string, string] | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    if (this.#core && this.#running.signal.aborted) void this.#evaluate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#running.abort();
  }

  override willUpdate(changed: PropertyValues): void {
    if (!this.hasUpdated || changed.has("src")) void this.#load(this.src);
  }

  async #load(address: string | undefined): Promise<void> {
    try {
      this.#core = await editing();
      const response = address ? await fetch(address) : new Response(DEFAULT_EXAMPLE);
      if (!response.ok) throw new Error(String(response.status));
      const source = await response.text();
      if (address === this.src) this.#open(source);
    } catch (cause) {
      const message = t("no_source", { address: address ?? "", cause: String(cause) });
      this.#faults = diagnosticsOf(cause) ?? [{ severity: "error", code: "source", message }];
      this.#isCurrent = false;
      this.requestUpdate();
    }
  }

  #open(source: string, isEdited = false): void {
    this.#form = this.#core && new Form(this.#core, (edit) => this.#edit(edit));
    [this.#source, this.#isEdited, this.#output, this.#pair] = [source, isEdited, 0, undefined];
    void this.#evaluate();
  }

  #type(source: string): void {
    [this.#source, this.#isEdited] = [source, true];
    void this.#evaluate();
  }

  #document(): Table | undefined {
    const parsed = this.#core?.parse(this.#source, "en");
    return parsed && "document" in parsed ? parsed.document : undefined;
  }

  #edit(edit: (document: Table) => void): void {
    const document = this.#document();
    if (!document || !this.#core) return;
    edit(document);
    this.#type(this.#core.write(this.#source, document));
  }

  async #evaluate(): Promise<void> {
    this.#running.abort();
    const { signal } = (this.#running = new AbortController());
    const show = (change: () => unknown): void => {
      if (signal.aborted) return;
      change();
      this.requestUpdate();
    };
    show(() => ([this.#isCurrent, this.#progress] = [false, undefined]));
    try {
      let plots: Plots | undefined;
      const result = await run(this.#source, {
        signal,
        pair: this.#pair,
        onGuf: (first) => show(() => this.#accept(first, undefined, { done: 0, total: 1 })),
        onProgress: (progress) => show(() => (this.#progress = progress)),
        onPlots: (own) => (plots = own),
      });
      show(() => this.#accept(result, plots, undefined));
      await this.updateComplete;
      if (!signal.aborted)
        this.dispatchEvent(
          new CustomEvent("result", { detail: structuredClone(result), bubbles: true, composed: true }),
        );
    } catch (cause) {
      const faults = diagnosticsOf(cause) ?? [{ severity: "error", code: "engine", message: String(cause) }];
      show(() => ([this.#faults, this.#isCurrent, this.#progress] = [faults, false, undefined]));
    }
  }

  #accept(result: Evaluation, plots: Plots | undefined, progress: Progress | undefined): void {
    [this.#result, this.#plots, this.#progress, this.#faults, this.#isCurrent] = [result, plots, progress, [], true];
  }

  #toolbar(): TemplateResult {
    const openExample = (event: Event): void => {
      const example = EXAMPLES[Number(typed(event))];
      (event.target as HTMLSelectElement).selectedIndex = 0;
      if (this.#isEdited) this.#putBy = this.#source;
      if (example) this.#open(example.source);
    };
    const goBack = (): void => {
      const source = this.#putBy ?? "";
      this.#putBy = this.#isEdited ? this.#source : undefined;
      this.#open(source, true);
    };
    const view = (showsSource: boolean, words: string): TemplateResult => {
      const choose = (): void => {
        this.#showsSource = showsSource;
        this.requestUpdate();
      };
      return html`<button aria-pressed=${this.#showsSource === showsSource} @click=${choose}>${words}</button>`;
    };
    return html`<div class="toolbar">
      <select aria-label=${t("examples")} @change=${openExample}>
        <option value="-1">${t("examples")}</option>
        ${EXAMPLES.map(({ title }, index) => html`<option value=${index}>${title}</option>`)}
      </select>
      ${this.#putBy === undefined ? nothing : html`<button @click=${goBack}>${t("undo_example")}</button>`}
      ${view(false, t("form"))} ${view(true, t("source"))}
    </div>`;
  }

  #editor(): TemplateResult {
    const document = this.#showsSource ? undefined : this.#document();
    const faults = html`<div role="alert">${diagnosticList(this.#faults, this.#showsSource || !document)}</div>`;
    if (!this.#form) return this.#faults.length > 0 ? faults : html`<p>${t("loading")}</p>`;
    const words = (key: string): string => (typeof document?.[key] === "string" ? document[key] : "");
    return html`${this.#toolbar()}
    ${
      document
        ? html`<h2>${words("title") || t("model")}</h2>
            <p class="muted">${words("description")}</p>
            ${this.#form.render(document, this.#faults, faults)}`
        : html`<textarea
              class="source"
              aria-label=${t("source_label")}
              rows="28"
              spellcheck="false"
              .value=${live(this.#source)}
              @input=${(event: Event) => {
                this.#showsSource = true;
                this.#type(typed(event));
              }}
            ></textarea>
            ${faults}`
    }`;
  }

  override render(): TemplateResult {
    const shown = this.#result && {
      result: this.#result,
      plots: this.#plots,
      progress: this.#progress,
      output: Math.min(this.#output, this.#result.outputs.length - 1),
      set: (key: string, value: string): void =>
        this.#edit(
          (document) =>
            (document.settings = { ...(isTable(document.settings) ? document.settings : {}), [key]: value }),
        ),
      chooseOutput: (index: number): void => {
        this.#output = index;
        this.requestUpdate();
      },
      choosePair: (pair: [string, string]): void => {
        this.#pair = pair;
        void this.#evaluate();
      },
      cancel: (): void => {
        this.#running.abort();
        this.#progress = "cancelled";
        this.requestUpdate();
      },
    };
    return html`<div class="calculator">
      <section aria-label=${t("model")}>${this.#editor()}</section>
      <section aria-label=${t("result")}>
        ${shown && this.#faults.length > 0 ? html`<p class="warning">${t("stale")}</p>` : nothing}
        <div class=${this.#isCurrent ? "result" : "result stale"} ?inert=${this.#faults.length > 0}>
          ${shown ? results(shown) : nothing}
        </div>
      </section>
    </div>`;
  }
}
