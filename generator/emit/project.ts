/** TypeScript files in memory, each parsed once for its text, its type check and its JavaScript. Import this file late. */
import { IndentationText, Project, type SourceFile, ts } from "ts-morph";
import type { Module } from "./modules.js";

/** By their paths. */
export type Files<Contents = string> = Readonly<Record<string, Contents>>;

export interface Emitted {
  readonly sources: Files;
  readonly javaScript: Files;
}

/** Without a type check, and so without reading any other file. */
export function emitModules(modules: Files<Module | string>): Emitted {
  return emit(sourceFilesOf(modules, {}, { noCheck: true, noLib: true, noResolve: true }));
}

/**
 * @param imported The files that the modules import. Only the modules' use of them is checked.
 * @throws Error with the first complaint of the strict type checker.
 */
export function emitCheckedModules(modules: Files<Module | string>, imported: Files): Emitted {
  // The modules use nothing of the DOM, whose declarations take longer to read than all the rest.
  const files = sourceFilesOf(modules, imported, { strict: true, lib: ["lib.es2023.d.ts"] });
  const program = files[0].getProject().getProgram().compilerObject;
  for (const { compilerNode: file } of files) {
    const [error] = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    if (!error) continue;
    const { line } = file.getLineAndCharacterOfPosition(error.start ?? 0);
    const message = ts.flattenDiagnosticMessageText(error.messageText, " ");
    throw new Error(
      `the generated ${file.fileName.slice(1)} fails its type check: ${message} Line ${line + 1} is: ${file.text.split("\n")[line].trim()}`,
    );
  }
  return emit(files);
}

function sourceFilesOf(modules: Files<Module | string>, imported: Files, options: ts.CompilerOptions): SourceFile[] {
  const project = new Project({
    useInMemoryFileSystem: true,
    compilerOptions: {
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.Preserve,
      verbatimModuleSyntax: true,
      ...options,
    },
    manipulationSettings: { indentationText: IndentationText.TwoSpaces },
  });
  for (const [path, text] of Object.entries(imported)) project.getFileSystem().writeFileSync(path, text);
  return Object.entries(modules).map(([path, module]) =>
    project.createSourceFile(path, typeof module === "string" ? module : { statements: [...module] }),
  );
}

function emit(files: readonly SourceFile[]): Emitted {
  const outputs = files.flatMap((file) => file.getEmitOutput().getOutputFiles());
  return {
    sources: Object.fromEntries(files.map((file) => [file.getFilePath().slice(1), file.getFullText()])),
    javaScript: Object.fromEntries(outputs.map((file) => [file.getFilePath().slice(1), file.getText()])),
  };
}
