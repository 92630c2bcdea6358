const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { DiagramPanel } = require("./diagram");

let client;

async function start() {
  const command = vscode.workspace.getConfiguration("fdsl").get("command");
  client = new LanguageClient(
    "fdsl",
    { command, args: ["lsp"] },
    {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "fdsl" })),
    },
  );
  try {
    await client.start();
  } catch {
    const choice = await vscode.window.showErrorMessage(
      vscode.l10n.t(
        "Cannot run `{0} lsp`. Install fdsl, or give its full path in the setting fdsl.command.",
        command,
      ),
      vscode.l10n.t("Open the setting"),
    );
    if (choice) {
      await vscode.commands.executeCommand("workbench.action.openSettings", "fdsl.command");
    }
  }
}

async function stop() {
  if (client?.isRunning()) {
    await client.dispose();
  }
}

async function restart() {
  await stop();
  await start();
}

function activate(context) {
  const ask = (method, parameters) => client.sendRequest(method, parameters);
  const diagram = new DiagramPanel(context.extensionUri, ask);
  context.subscriptions.push(
    diagram,
    vscode.commands.registerCommand("fdsl.showDiagram", () => diagram.show()),
    vscode.window.onDidChangeActiveTextEditor((editor) => diagram.follow(editor)),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => diagram.follow(textEditor)),
    vscode.workspace.onDidChangeTextDocument(() => diagram.refresh()),
    // A table may have been saved in another program.
    vscode.window.onDidChangeWindowState(() => diagram.refresh()),
    vscode.commands.registerCommand("fdsl.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("fdsl.command")) {
        restart();
      }
    }),
  );
  start();
}

module.exports = { activate, deactivate: stop };
