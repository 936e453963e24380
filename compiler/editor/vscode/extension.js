// Runs `pl7c --lsp` for PL7 sources, on the side that has the files: under WSL, that is Linux.
const { execFile } = require("node:child_process");
const os = require("node:os");
const path = require("node:path");
const { promisify } = require("node:util");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const SETTING = "pl7c.path";
const PATIENCE_MS = 20000;

let client;
let lastRestart = Promise.resolve();

function compilerPath() {
  const given = vscode.workspace.getConfiguration().get(SETTING)?.trim() || "pl7c";
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  if (given.startsWith("~/")) return path.join(os.homedir(), given.slice(2));
  return folder && given.includes("/") ? path.resolve(folder, given) : given;
}

/** What keeps `command` from being the server, or undefined. */
async function faultOf(command) {
  try {
    const { stdout } = await promisify(execFile)(command, ["--help"], { timeout: PATIENCE_MS });
    return stdout.includes("--lsp") ? undefined : "is not a pl7c that has --lsp";
  } catch (error) {
    return error.code === "ENOENT" ? "was not found" : `cannot be run (${error.code ?? error.signal})`;
  }
}

async function explain(command, fault) {
  const remedy = process.platform === "win32"
    ? 'pl7c runs on Linux: install it in WSL, and choose "WSL: Reopen Folder in WSL".'
    : `Install pl7c, or put its path in the setting ${SETTING}.`;
  const message = `"${command}" ${fault}, so PL7 sources are only highlighted. ${remedy}`;
  if (await vscode.window.showErrorMessage(message, "Open Settings"))
    await vscode.commands.executeCommand("workbench.action.openSettings", SETTING);
}

async function stop() {
  const stopping = client;
  client = undefined;
  await stopping?.dispose().catch(() => {}); // it may have died already
}

async function start() {
  const command = compilerPath();
  const fault = await faultOf(command);
  if (fault) {
    explain(command, fault); // not awaited, since the message stays until it is answered
    return;
  }
  client = new LanguageClient("pl7c", "pl7c", { command, args: ["--lsp"] }, {
    documentSelector: [{ language: "pl7", scheme: "file" }, { language: "pl7", scheme: "untitled" }],
  });
  await client.start().catch(() => {}); // the client tells the user itself
}

/** One at a time, or two quick changes of the setting would leave two servers. */
function restart() {
  lastRestart = lastRestart.then(stop).then(start);
  return lastRestart;
}

function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("pl7c.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(SETTING) && restart()));
  return restart();
}

module.exports = { activate, deactivate: () => lastRestart.then(stop) };
