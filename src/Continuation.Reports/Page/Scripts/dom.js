// Elements. Text enters the document only as text nodes, so markup in a model stays text.

function element(tag, properties = {}, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
}

function addSection(parent, title, ...content) {
    const bar = element("div", { className: "bar" }, element("h2", {}, title));
    const section = parent.appendChild(element("section", {}, bar, ...content));
    section.setAttribute("aria-label", title);
    return section;
}

/** A row for each item, whose cells are text or numbers. With `pick`, a row can be chosen by mouse or keyboard. */
function table(headings, items, cells, pick) {
    const cell = value => typeof value === "number"
        ? element("td", { className: "number" }, digits(value))
        : element("td", {}, value.replaceAll(" = ", "\u00a0=\u00a0"));
    const made = element("table");
    if (headings.length > 0)
        made.createTHead().insertRow().append(...headings.map(heading => element("th", {}, heading)));
    const body = made.createTBody();
    for (const [i, item] of items.entries()) {
        const actions = pick && { tabIndex: 0, onclick: () => pick(item), onkeyup: ({ key }) => key === "Enter" && pick(item) };
        body.append(element("tr", actions, ...cells(item, i).map(cell)));
    }
    return element("div", { className: "scroll" }, made);
}

function menu(name, choices, chosen) {
    return element("select", { name }, ...choices.map((choice, i) => new Option(choice, i, false, i === chosen)));
}
