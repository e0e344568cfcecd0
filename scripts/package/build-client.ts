import { rm } from "node:fs/promises";
import { basename, join } from "node:path";
import { build } from "esbuild";
import ts from "typescript";
import { PROJECT_ROOT } from "../../local/project-paths.ts";

export const CLIENT_DIR = join(PROJECT_ROOT, "client");
const ENTRY = join(CLIENT_DIR, "index.ts");
const API_TYPES = join(CLIENT_DIR, "api.ts");

/** Writes index.js and its declarations, which import nothing from outside `outDir`. */
export async function buildClient(outDir: string): Promise<void> {
  await rm(outDir, { recursive: true, force: true });
  await build({ entryPoints: [ENTRY], outdir: outDir, bundle: true, format: "esm", target: "es2022" });

  const program = ts.createProgram([ENTRY], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    types: [],
    declaration: true,
    emitDeclarationOnly: true,
  });
  for (const source of program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(`${CLIENT_DIR}/`))) {
    const { emitSkipped } = program.emit(source, (path, declarations) => {
      const text = source.fileName === API_TYPES ? writtenOut(source, program.getTypeChecker()) : declarations;
      // The package has no .ts files, and only an import of .js leads every tool to the .d.ts beside it.
      ts.sys.writeFile(join(outDir, basename(path)), text.replaceAll('.ts";', '.js";'));
    });
    if (emitSkipped) throw new Error(`Cannot write the types of ${source.fileName}. Run \`npm run typecheck\`.`);
  }
}

/** Declares each type that a module exports as what the compiler works it out to be. */
function writtenOut(source: ts.SourceFile, checker: ts.TypeChecker): string {
  const { NoTruncation, InTypeAlias, MultilineObjectLiterals } = ts.NodeBuilderFlags;
  const printer = ts.createPrinter();
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(source) as ts.Symbol)
    .map((symbol) => {
      const type = checker.getDeclaredTypeOfSymbol(symbol);
      const node = checker.typeToTypeNode(type, undefined, NoTruncation | InTypeAlias | MultilineObjectLiterals);
      return `export type ${symbol.name} = ${printer.printNode(ts.EmitHint.Unspecified, node as ts.Node, source)};\n`;
    })
    .join("");
}
