import { join } from "node:path";
import ts from "typescript";
import { PROJECT_ROOT } from "../../../local/project-paths.ts";
import { combine, type Field, objectOf, type Schema, type Surface } from "./surface.ts";

const { SymbolFlags, TypeFlags } = ts;
const PRIMITIVES = {
  string: TypeFlags.StringLike,
  number: TypeFlags.NumberLike,
  boolean: TypeFlags.BooleanLike,
  null: TypeFlags.Null,
};
/** The types that callers make. They only read the others. */
const GIVEN_BY_CALLERS = /Options$|^Credential$|^Token$/;

/** Asks the compiler, since types are not there at run time. */
export function clientSurface(entry: string = join(PROJECT_ROOT, "client/index.ts")): Surface {
  const program = ts.createProgram([entry], { strict: true, module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(entry) as ts.SourceFile) as ts.Symbol;

  function exportSurface(exported: ts.Symbol): Surface {
    const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const isValue =
      symbol.flags & SymbolFlags.Value && !exported.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
    const facts = isValue ? [`the client exports the value ${exported.name}`] : [];
    if (!(symbol.flags & SymbolFlags.Type)) return { facts };
    const side = GIVEN_BY_CALLERS.test(exported.name) ? "inputs" : "outputs";
    return {
      facts,
      [side]: { [`the client's ${exported.name}`]: schemaOf(checker.getDeclaredTypeOfSymbol(symbol), true) },
    };
  }

  /** One level deep: the functions' schemas already cover bodies and answers. */
  function schemaOf(type: ts.Type, withMembers: boolean): Schema {
    if (type.isUnion()) return { anyOf: type.types.map((each) => schemaOf(each, withMembers)) };
    if (type.isStringLiteral()) return { type: "string", const: type.value };
    if (type.flags & TypeFlags.Undefined) return { type: "undefined" };
    const [primitive] = Object.entries(PRIMITIVES).find(([, flags]) => type.flags & flags) ?? [];
    if (primitive) return { type: primitive };
    if (type.getCallSignatures().length > 0) return { type: "function" };
    return withMembers && type.flags & TypeFlags.Object
      ? objectOf(type.getProperties().map(fieldOf))
      : { type: "object" };
  }

  function fieldOf(member: ts.Symbol): Field {
    const schema = schemaOf(checker.getTypeOfSymbol(member), false);
    return { name: member.name, isRequired: !(member.flags & SymbolFlags.Optional), schema };
  }

  return combine(checker.getExportsOfModule(module).map(exportSurface));
}
