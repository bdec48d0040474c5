// Compiles and runs each page in docs/ as MDX, with the plugins that MDX sites have.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";

import { evaluate } from "@mdx-js/mdx";
import { render } from "preact-render-to-string";
import * as runtime from "preact/jsx-runtime";
import rehypeSlug from "rehype-slug";
import remarkGfm from "remark-gfm";

for (const name of readdirSync("docs")) {
  const file = { path: name, value: readFileSync(`docs/${name}`, "utf8") };
  const options = { ...runtime, format: "mdx", remarkPlugins: [remarkGfm], rehypePlugins: [rehypeSlug] };
  const { default: Page } = await evaluate(file, options);
  writeFileSync(`docs/${name.replace(/md$/, "html")}`, render(runtime.jsx(Page, {})));
}
