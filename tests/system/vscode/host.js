// usage: host.js EXTENSION PL7C SOURCE
// Stands in for VS Code: activates the extension with SOURCE open, and prints the first error or diagnostics it shows.
const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");
const { fileURLToPath, pathToFileURL } = require("node:url");

const [extension, pl7c, source] = process.argv.slice(2);
let report;
const reported = new Promise((resolve) => { report = resolve; });

/** Has the `given` members. Any other can be called, constructed or extended, and does nothing. */
function lenient(given = {}) {
  const proxy = new Proxy(function () {}, {
    get(target, name) {
      if (name === "prototype") return target.prototype;
      if (typeof name === "symbol" || name === "then") return undefined;
      return name in given ? given[name] : (given[name] = lenient());
    },
    apply: () => lenient(),
    construct: (target, _, kind) => (kind === proxy ? lenient() : Reflect.construct(target, [], kind)),
  });
  return proxy;
}

function uriOf(file) {
  return { scheme: "file", fsPath: file, path: file, toString: () => pathToFileURL(file).href };
}

const document = {
  uri: uriOf(source), languageId: "pl7", version: 1, getText: () => fs.readFileSync(source, "utf8"),
};
const settings = { "pl7c.path": pl7c };
const vscode = lenient({
  version: require(path.join(extension, "package.json")).engines.vscode.slice(1),
  env: { appName: "host.js", language: "en" },
  Uri: { parse: (text) => uriOf(fileURLToPath(text)), file: uriOf },
  Range: class { constructor(line) { this.line = line; } },
  Diagnostic: class { constructor(range, message) { Object.assign(this, { line: range.line, message }); } },
  CancellationTokenSource: class { token = {}; cancel() {} dispose() {} },
  workspace: lenient({
    workspaceFolders: [{ uri: uriOf(path.dirname(source)), name: "plant", index: 0 }],
    textDocuments: [document],
    notebookDocuments: [],
    getConfiguration: () => ({ get: (name, usual) => settings[name] ?? usual }),
  }),
  window: lenient({
    tabGroups: lenient({ all: [] }),
    visibleTextEditors: [],
    activeTextEditor: undefined,
    showErrorMessage: async (error) => report({ error }),
  }),
  languages: lenient({
    match: (selector, { languageId, uri }) =>
      Number(selector.some(({ language, scheme }) => language === languageId && scheme === uri.scheme)),
    createDiagnosticCollection: () => lenient({
      set: (uri, found) => report({ file: uri.fsPath, found: found.map(({ line, message }) => [line, message]) }),
    }),
  }),
});

const load = Module._load;
Module._load = (name, ...rest) => (name === "vscode" ? vscode : load(name, ...rest));

async function main() {
  const { activate, deactivate } = require(extension);
  await activate({ subscriptions: [] });
  console.log(JSON.stringify(await reported));
  await deactivate();
}

main();
