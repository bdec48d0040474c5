(() => {
  const box = document.querySelector(".filter");
  if (!box) return;
  const input = box.querySelector("input");
  const main = document.querySelector("main");
  const codes = [...document.querySelectorAll(".codes a")].map((link) => {
    const fragment = link.getAttribute("href").slice(1);
    const anchor = document.getElementById(fragment) ?? document.getElementById(decodeURIComponent(fragment));
    const place = anchor.closest("section, tr");
    // An example would match the names of the envelope's members.
    const prose = [...place.children].filter((child) => child.tagName !== "PRE");
    const group = link.closest("div").querySelector("p");
    const text = [group, ...prose].map((element) => element?.textContent).join(" ").toLowerCase();
    return { item: link.parentElement, place, text };
  });

  const filter = () => {
    const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
    let shown = 0;
    for (const { item, place, text } of codes) {
      item.hidden = place.hidden = !words.every((word) => text.includes(word));
      if (!item.hidden) shown += 1;
    }
    for (const group of document.querySelectorAll(".codes > div")) {
      group.hidden = !group.querySelector("li:not([hidden])");
    }
    main.classList.toggle("filtered", words.length > 0 && codes[0].place.tagName === "SECTION");
    box.querySelector("output").value = words.length > 0 ? `${shown} of ${codes.length} codes` : "";
  };
  input.addEventListener("input", filter);

  // A link may lead to what the filter hides.
  document.addEventListener("click", ({ target }) => {
    if (input.value && target.closest("a[href^='#']") && !target.closest(".codes")) {
      input.value = "";
      filter();
    }
  });
  box.hidden = false;
})();
