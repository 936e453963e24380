// usage: tokenize.js EXTENSION MODULES LANGUAGE < texts as JSON
// Prints, for each text, its tokens with their scopes, as VS Code's tokenizer and the extension's grammars give them.
const fs = require("node:fs");
const path = require("node:path");

const [extension, modules, language] = process.argv.slice(2);
const oniguruma = require(path.join(modules, "vscode-oniguruma"));
const textmate = require(path.join(modules, "vscode-textmate"));
const { grammars } = require(path.join(extension, "package.json")).contributes;

function loadGrammar(scope) {
  const file = path.join(extension, grammars.find((grammar) => grammar.scopeName === scope).path);
  return textmate.parseRawGrammar(fs.readFileSync(file, "utf8"), file);
}

function tokensOf(grammar, text) {
  let stack = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    return tokens.map((token) => [line.slice(token.startIndex, token.endIndex), token.scopes]);
  });
}

async function main() {
  await oniguruma.loadWASM(fs.readFileSync(path.join(modules, "vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar });
  const grammar = await registry.loadGrammar(grammars.find((each) => each.language === language).scopeName);
  console.log(JSON.stringify(JSON.parse(fs.readFileSync(0, "utf8")).map((text) => tokensOf(grammar, text))));
}

main();
