import { existsSync, readFileSync, renameSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Resvg } from "@resvg/resvg-js";
import { memoised } from "../../generator/algebra/lists.js";
import { writeWhole } from "../../runtime/node/files.js";
import { newShelf } from "../run/folder.js";
import type { Figures } from "./results.js";
import { FONT } from "./vega.js";

/** As SVG and PNG. It returns the paths of the files. Pictures that are there and differ go to `earlier`. */
export async function saveFigures(folder: string, figures: Figures): Promise<string[]> {
  const shelf = memoised(() => newShelf(folder));
  const save = (name: string, contents: Buffer): string => {
    const path = join(folder, name);
    if (existsSync(path) && !readFileSync(path).equals(contents)) renameSync(path, join(shelf(), name));
    writeWhole(path, contents);
    return path;
  };
  const saved = Object.entries(figures).map(async ([name, figure]) => {
    const [stem, svg] = [name.replace(/[^\w-]/g, "_"), await figure];
    return [save(`${stem}.svg`, Buffer.from(svg)), save(`${stem}.png`, toPng(svg))];
  });
  return (await Promise.all(saved)).flat();
}

/** The font comes with the package, so that a machine without fonts still gets its labels. */
function toPng(svg: string): Buffer {
  const fontFiles = [createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf")];
  const picture = new Resvg(svg, {
    fitTo: { mode: "zoom", value: 1.5 },
    font: { fontFiles, loadSystemFonts: false, defaultFontFamily: FONT },
  });
  return picture.render().asPng();
}
