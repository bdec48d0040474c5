// Uses the filter box of `to_html()` as a reader would.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { JSDOM } from "jsdom";

function open(name) {
  const { window } = new JSDOM(readFileSync(name, "utf8"), { runScripts: "dangerously" });
  const all = (selector) => [...window.document.querySelectorAll(selector)];
  assert.equal(all(".filter")[0].hidden, false, `the script of ${name} has run to its end`);
  return {
    all,
    shown: (selector) => all(selector).filter((element) => !element.closest("[hidden]")).length,
    type(text) {
      all("input")[0].value = text;
      all("input")[0].dispatchEvent(new window.Event("input"));
      return all("output")[0].value;
    },
  };
}

const many = open("many.html");
assert.equal(many.type("PAYMENTS  404"), "15 of 300 codes");
assert.deepEqual([".codes li", ".codes p", "section"].map(many.shown), [15, 1, 15]);
assert.equal(many.type("no such words"), "0 of 300 codes");
many.all(".sections a")[0].click();
assert.deepEqual([".codes li", "section", "main.filtered"].map(many.shown), [300, 300, 0]);

const rows = open("rows.html");
assert.equal(rows.type("00042"), "1 of 300 codes");
assert.deepEqual(["tr:has(a[id*=failure_])", "main.filtered"].map(rows.shown), [1, 0]);

assert.match(open("hostile.html").type("%C3%A9"), /^1 of /);
assert.equal(open("flat.html").type("successor"), "1 of 10 codes");
