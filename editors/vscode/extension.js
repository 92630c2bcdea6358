const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;
let watcher;

async function start() {
  const command = vscode.workspace.getConfiguration("fdsl").get("command");
  client = new LanguageClient(
    "fdsl",
    { command, args: ["lsp"] },
    {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "fdsl" })),
      synchronize: { fileEvents: watcher },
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
  watcher = vscode.workspace.createFileSystemWatcher("**/*.{fdsl,csv,xlsx,xlsm,md}");
  context.subscriptions.push(
    watcher,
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
