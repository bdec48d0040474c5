// Fetches each path, such as /sample3/0, and prints what that sample makes of the response.
const [origin, ...paths] = process.argv.slice(2);
const results = [];
for (const path of paths) {
  const { explain } = await import(`./${path.split("/")[1]}.mjs`);
  results.push(await explain(await fetch(origin + path)));
}
console.log(JSON.stringify(results));
