// What the page of every result has: a heading, the warnings and the model.

function showResult(result) {
    const { model, options, warnings, kind } = result, main = document.querySelector("main");
    const changed = Object.keys(options.set ?? {}).length > 0 ? ` with ${assignments(options.set, 12)}` : "";
    const hint = "Drag to zoom, and double-click to go back.";
    document.title = model.name;
    document.querySelector("header").append(
        element("h1", {}, model.name),
        element("p", { className: "note" }, `Result of “continuation ${kind}”${changed}. ${hint}`),
        ...warnings.map(warning => element("p", { className: "warning" }, `Warning: ${warning}`)));

    // The side panel appears with the first selection, and plotly only watches the window.
    new ResizeObserver(() => window.dispatchEvent(new Event("resize"))).observe(main);
    kinds[kind]?.(result, main);
    addSection(main, "Model", element("pre", {}, model.text.trim()), ...modelFacts(result));
}

function modelFacts({ model, options }) {
    const set = new Map(Object.entries(options.set ?? {})), vary = new Map(Object.entries(options.vary ?? {}));
    const value = (name, given) => vary.has(name)
        ? `${name} from ${vary.get(name).map(end => digits(end, 12)).join(" to ")}`
        : `${name} = ${digits(set.get(name) ?? given, 12)}${options.freeze?.includes(name) ? " (frozen)" : ""}`;
    return [["Parameters", model.parameters], ["Initial state", model.states]]
        .filter(([, values]) => Object.keys(values).length > 0)
        .map(([title, values]) =>
            element("p", {}, element("b", {}, `${title}: `), Object.entries(values).map(entry => value(...entry)).join(", ")));
}
