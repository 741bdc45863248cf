// The site's bar: its menu, its dialogs, the language and the theme.
import { html, LitElement, nothing, type TemplateResult, unsafeCSS } from "lit";
import { type Calculator, insides } from "../calculator";
import { diagnosticList, dialog, type Part, select, showDialogs, themeSelect } from "../controls";
import { faultsOf } from "../engine/error";
import { languageOf, LANGUAGES, messagesOf } from "../languages";
import { type Key, speak, t } from "../messages";
import { undoByKey } from "../state/workspace";
import bar from "../style/bar.css?inline";
import base from "../style/base.css?inline";
import { download } from "../transfer";
import type { Dialog } from "./dialogs/context";
import { keepOffline } from "./offline";
import { Session, takeFiles } from "./session";

const DIALOGS = {
  examples: async () => (await import("./dialogs/gallery")).gallery,
  models: async () => (await import("./dialogs/models")).models,
  share_model: async () => (await import("./dialogs/share")).share,
  report: async () => (await import("./dialogs/report")).report,
  selfcheck: async () => (await import("./dialogs/selfcheck")).selfcheck,
  help: async () => (await import("./dialogs/help")).help,
} satisfies Partial<Record<Key, () => Promise<Dialog>>>;

const EMPTY_MODEL = 'format = 1\nmodel = ""\n';

export class Bar extends LitElement {
  static override styles = [base, bar].map(unsafeCSS);

  readonly #redraw = (): void => this.requestUpdate();
  readonly #calculator: Calculator;
  readonly #parts: NonNullable<ReturnType<typeof insides.get>>;
  readonly #session: Session;
  #messages: Record<string, string> | undefined;
  #dialog: { name: Key; draw: () => Part } | undefined;
  #update: (() => void) | undefined;

  constructor(calculator: Calculator) {
    super();
    const parts = insides.get(calculator);
    if (!parts) throw new TypeError("not a calculator");
    [this.#calculator, this.#parts, this.#session] = [calculator, parts, new Session(parts.workspace, this.#redraw)];
    const { lang, theme = "" } = this.#session.store.preferences;
    void this.#apply(languageOf([lang, ...navigator.languages]), theme);
    takeFiles(parts.importer, () => calculator.lang);
    parts.evaluator.listeners.add(this.#redraw);
    addEventListener("keydown", (event) => {
      undoByKey(event, parts.workspace);
      if (!(event.ctrlKey || event.metaKey) || event.altKey || event.key !== "s") return;
      event.preventDefault();
      this.#save();
    });
    // The offline copy is fetched once the first result no longer needs the network.
    const offer = (update: () => void): void => {
      this.#update = update;
      this.requestUpdate();
    };
    const start = (): void => {
      if (parts.evaluator.progress || !(parts.evaluator.isCurrent || parts.evaluator.faults.length > 0)) return;
      parts.evaluator.listeners.delete(start);
      // Without HTTPS there are no service workers, and the site still works online.
      if (!IS_SINGLE_FILE) keepOffline(offer).catch(() => undefined);
    };
    parts.evaluator.listeners.add(start);
  }

  async #apply(lang: string, theme: string): Promise<void> {
    const page = document.documentElement;
    [this.#calculator.lang, this.#calculator.theme, page.lang, page.className] = [lang, theme, lang, theme];
    const messages = await messagesOf(lang);
    if (lang === page.lang) this.#messages = messages;
    this.requestUpdate();
  }

  #prefer(lang: string, theme: string): void {
    this.#session.store.preferences = { lang, theme };
    void this.#apply(lang, theme);
  }

  #save(): void {
    const source = this.#parts.workspace.source ?? "";
    download(source, this.#session.title, source.trimStart().startsWith("{") ? "json" : "toml");
    this.#session.isAtRisk = false;
  }

  #close = (): void => {
    this.#dialog = undefined;
    this.requestUpdate();
  };

  async #show(name: keyof typeof DIALOGS): Promise<void> {
    const { store, title } = this.#session;
    const context = {
      ...this.#parts,
      store,
      title,
      lang: this.#calculator.lang,
      redraw: this.#redraw,
      close: this.#close,
    };
    const draw = await DIALOGS[name]().then(
      (open) => open(context),
      (cause: unknown) => () => diagnosticList(faultsOf(cause)),
    );
    this.#dialog = { name, draw };
    this.requestUpdate();
  }

  #notices(): Part {
    const {
      store: { trouble },
      linkFault,
    } = this.#session;
    return [
      linkFault ? html`<p class="remark error">${t(linkFault)}</p>` : nothing,
      trouble ? html`<p class="remark warning">${t(`storage_${trouble}`)}</p>` : nothing,
      this.#update
        ? html`<p class="remark">${t("update_ready")} <button @click=${this.#update}>${t("update")}</button></p>`
        : nothing,
    ];
  }

  override updated(): void {
    showDialogs(this.shadowRoot);
  }

  override render(): TemplateResult {
    speak(this.#messages);
    document.title = [this.#session.title, t("tagline")].filter(Boolean).join(" – ");
    const { lang, theme = "" } = this.#calculator;
    const button = (name: Key, act: () => unknown): TemplateResult =>
      html`<button class="quiet" @click=${act}>${t(name)}</button>`;
    const opener = (name: keyof typeof DIALOGS): TemplateResult => button(name, () => this.#show(name));
    const take = ({ target }: Event): void => {
      const field = target as HTMLInputElement;
      const [file] = field.files ?? [];
      if (file) void this.#parts.importer.offer(file, file.name, lang).then(() => (field.value = ""));
    };
    const languages = LANGUAGES.map((code): [string, string] => [
      code,
      new Intl.DisplayNames(code, { type: "language" }).of(code) ?? code,
    ]);
    return html`<div class="root ${theme}">
      <div class="bar">
        <h1>Measurand</h1>
        <nav aria-label=${t("menu")}>
          ${button("new", () => this.#parts.workspace.open(EMPTY_MODEL))} ${opener("examples")}
          ${button("open", () => this.renderRoot.querySelector("input")?.click())} ${button("save", () => this.#save())}
          ${opener("models")} ${opener("share_model")} ${opener("report")} ${opener("selfcheck")} ${opener("help")}
          <input type="file" hidden @change=${take} />
        </nav>
        <div class="preferences">
          ${select(t("language"), languages, lang, (code) => this.#prefer(code, theme))}
          ${themeSelect(theme, (next) => this.#prefer(lang, next))}
        </div>
      </div>
      <div role="alert">${this.#notices()}</div>
      ${this.#dialog ? dialog(t(this.#dialog.name), this.#close, this.#dialog.draw()) : nothing}
    </div>`;
  }
}
