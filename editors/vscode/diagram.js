// The diagram of the tree under the cursor, beside the text. The server draws it.

const { randomUUID } = require("node:crypto");
const vscode = require("vscode");

const PAUSE_MILLISECONDS = 150;

class DiagramPanel {
  /** `ask(method, parameters)` puts a request to the language server. */
  constructor(extensionUri, ask) {
    this.media = vscode.Uri.joinPath(extensionUri, "media");
    this.ask = ask;
    this.requests = 0;
  }

  show() {
    if (!this.panel) this.open();
    this.panel.reveal(undefined, true);
    this.follow(vscode.window.activeTextEditor);
  }

  open() {
    this.panel = vscode.window.createWebviewPanel(
      "fdsl.diagram",
      vscode.l10n.t("Fault tree"),
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [this.media] },
    );
    const { webview } = this.panel;
    const [style, script] = ["diagram.css", "diagram.js"].map((name) =>
      webview.asWebviewUri(vscode.Uri.joinPath(this.media, name)),
    );
    const nonce = randomUUID();
    webview.html = `<!DOCTYPE html>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none';
        style-src ${webview.cspSource} 'unsafe-inline'; script-src 'nonce-${nonce}'">
      <link rel="stylesheet" href="${style}">
      <p id="notice" role="status" hidden></p>
      <main></main>
      <script nonce="${nonce}" src="${script}"></script>`;
    webview.onDidReceiveMessage(({ name }) => (name ? this.goTo(name) : this.refresh()));
    this.panel.onDidDispose(() => (this.panel = undefined));
  }

  follow(editor) {
    if (editor?.document.languageId !== "fdsl") return;
    this.editor = editor;
    this.refresh();
  }

  refresh() {
    clearTimeout(this.timer);
    if (this.panel && this.editor) this.timer = setTimeout(() => this.draw(), PAUSE_MILLISECONDS);
  }

  async draw() {
    const request = ++this.requests;
    const { document, selection } = this.editor;
    const textDocument = { uri: document.uri.toString() };
    const { line, character } = selection.active;
    const view = await this.ask("fdsl/diagram", { textDocument, position: { line, character } })
      .catch((fault) => ({ notice: fault.message }));
    if (request !== this.requests || !this.panel) return;
    if (view.tree) {
      this.drawnFrom = textDocument;
      this.panel.title = view.tree;
    }
    this.panel.webview.postMessage(view);
  }

  async goTo(name) {
    const found = await this.ask("fdsl/definitionOf", { textDocument: this.drawnFrom, name });
    if (!found) return;
    const { start, end } = found.range;
    await vscode.commands.executeCommand("vscode.open", vscode.Uri.parse(found.uri), {
      viewColumn: this.editor.viewColumn ?? vscode.ViewColumn.One,
      selection: new vscode.Range(start.line, start.character, end.line, end.character),
    });
  }

  dispose() {
    clearTimeout(this.timer);
    this.panel?.dispose();
  }
}

module.exports = { DiagramPanel };
