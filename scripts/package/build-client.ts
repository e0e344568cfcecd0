import { rm, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { build } from "esbuild";
import ts from "typescript";
import { PROJECT_ROOT } from "../../local/project-paths.ts";

export const CLIENT_DIR = join(PROJECT_ROOT, "client");
const ENTRY = join(CLIENT_DIR, "index.ts");
const API_TYPES = join(CLIENT_DIR, "api.ts");

/** What the declarations need, in a project that targets an older language. */
const LIBRARY = '/// <reference lib="es2018" />\n';

/** Writes index.js and its declarations, which import nothing from outside `outDir`. `commonjs/` has the same. */
export async function buildClient(outDir: string): Promise<void> {
  await rm(outDir, { recursive: true, force: true });
  const folders = { esm: outDir, cjs: join(outDir, "commonjs") };
  for (const format of ["esm", "cjs"] as const) {
    await build({ entryPoints: [ENTRY], outdir: folders[format], bundle: true, format, target: "es2022" });
  }
  await writeFile(join(folders.cjs, "package.json"), JSON.stringify({ type: "commonjs" }));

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
      const portable = (source.fileName === ENTRY ? LIBRARY : "") + text.replaceAll('.ts";', '.js";');
      for (const folder of Object.values(folders)) ts.sys.writeFile(join(folder, basename(path)), portable);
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
