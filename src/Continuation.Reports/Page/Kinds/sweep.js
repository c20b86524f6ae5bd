// A sweep: the orbit diagram along one axis, or a map over the first two.

const { cellClasses } = drawing;

kinds.sweep = (result, main) => {
    const { cells, outcomes } = result, total = Object.values(outcomes).reduce((sum, count) => sum + count);
    const section = (Object.keys(result.options.vary).length === 1 ? orbitDiagram : sweepMap)(result, main).section;
    if (cells.length < total)
        section.append(element("p", { className: "note" },
            `This page has ${cells.length} of the ${total} cells. The files have all.`));
    addSection(main, "Outcomes",
        table(["Outcome", "Cells"], Object.entries(outcomes).filter(([, count]) => count > 0), row => row));
    if (result.basins) {
        addSection(main, "Basins",
            table(["Attractor", "Cells"], result.basins, (basin, k) => [cellClasses[k].name, basin.count]));
    }
};

function cellClass({ outcome, basin, loops = 0 }) {
    if (basin)
        return Number(basin.slice(1)) - 1;
    const byLoops = drawing.classByLoops[outcome];
    return byLoops[loops] ?? byLoops.at(-1);
}

function cellText(cell) {
    const facts = [["loops", cell.loops], ["period", cell.period], ["Lyapunov exponent", cell.lyapunov],
        ["stopped at t", cell.stopped]]
        .filter(([, value]) => value !== undefined).map(([name, value]) => `${name} = ${digits(value)}`);
    const final = assignments(Object.fromEntries(Object.entries(cell.final).slice(0, 6)), 5);
    const outcome = [cell.outcome, cell.basin].join(" ").trim();
    return [assignments(cell.parameters), outcome, ...facts, `final ${final}`].map(literal).join("<br>");
}

/** What a cell can be shown by, with the given forms for each state. A cell that did not finish has no values. */
function cellQuantities({ model, options, cells }, forms) {
    return [
        ...forms.flatMap(([form, value]) =>
            Object.keys(model.states).map(name => [`${form} ${name}`, cell => value(cell, name)])),
        ...outputForms.flatMap(([form, key]) =>
            Object.keys(cells.find(cell => cell[key])?.[key] ?? {}).map(name => [`${form} ${name}`, cell => cell[key]?.[name]])),
        ["period", cell => cell.period],
        ["frequency", cell => cell.period && 1 / cell.period],
        ...(options.lyapunov ? [["Lyapunov exponent", cell => cell.lyapunov]] : []),
    ].map(([name, value]) => ({ name,
        value: cell => ["diverged", "unfinished"].includes(cell.outcome) ? undefined : value(cell) }));
}

const stateForms = [["greatest", (cell, name) => cell.max[name]], ["least", (cell, name) => cell.min[name]],
    ["final", (cell, name) => cell.final[name]]];

const outputForms = [["greatest", "maxOutputs"], ["least", "minOutputs"], ["final", "outputs"]];

function sweepAxis({ vary, logarithmic }, k) {
    const name = Object.keys(vary)[k];
    return axisLayout(name, logarithmic.includes(name));
}

function orbitDiagram(result, main) {
    const form = result.options.sampled ? "samples of" : "local maxima of";
    const maxima = [form, (cell, name) => cell.peaks[name].length > 0 ? cell.peaks[name] : cell.final[name]];
    const quantities = cellQuantities(result, [maxima, ...stateForms]);
    const figure = new Figure(main, "Orbit diagram", 560, () => {
        const quantity = quantities[choice.selectedIndex];
        const traces = cellClasses.map(({ name, color }, kind) => {
            const dots = result.cells.filter(cell => cellClass(cell) === kind).flatMap(cell => {
                const x = Object.values(cell.parameters)[0], text = cellText(cell);
                return [quantity.value(cell) ?? []].flat().map(y => ({ x, y, text }));
            });
            const isCloud = dots.length > 5000, trace = {
                name: literal(name), mode: "markers", type: isCloud ? "scattergl" : "scatter", hoverinfo: "y+text",
                marker: { color: kind === 0 ? colour.ink : color, size: isCloud ? 2 : 4 },
                x: dots.map(dot => dot.x), y: dots.map(dot => dot.y), text: dots.map(dot => dot.text),
            };
            return isCloud && !hasWebGl ? withoutWebGl(trace) : trace;
        }).filter(trace => trace.x.length > 0);
        const legend = { ...figureLayout().legend, itemsizing: "constant" };
        return { traces, layout: { legend, xaxis: sweepAxis(result.options, 0), yaxis: axisLayout(quantity.name, log.checked) } };
    });
    const choice = figure.addMenu("y", quantities.map(quantity => quantity.name)), log = figure.addSwitch("log-y", "log");
    figure.draw();
    return figure;
}

function sweepMap(result, main) {
    const names = Object.keys(result.options.vary), quantities = cellQuantities(result, stateForms);
    const values = names.map(name => [...new Set(result.cells.map(cell => cell.parameters[name]))].sort((a, b) => a - b));
    const figure = new Figure(main, "Map", 640, () => {
        const cells = result.cells.filter(cell =>
            slices.every((slice, k) => cell.parameters[names[k + 2]] === values[k + 2][slice.selectedIndex]));
        const quantity = quantities[choice.selectedIndex - 1], [x, y] = values;
        const grid = entry => {
            const rows = y.map(() => x.map(() => null));
            for (const cell of cells)
                rows[y.indexOf(cell.parameters[names[1]])][x.indexOf(cell.parameters[names[0]])] = entry(cell) ?? null;
            return rows;
        };
        const [across, up] = [x, y].map((centres, k) => cellEdges(centres, result.options.logarithmic.includes(names[k])));
        const map = { type: "heatmap", x: across, y: up, text: grid(cellText), hoverinfo: quantity ? "z+text" : "text" };
        const traces = quantity ? [{ ...map, z: grid(quantity.value), colorscale: "Viridis" }]
            : outcomeTraces(map, grid(cellClass));
        return { traces, layout: { xaxis: sweepAxis(result.options, 0), yaxis: sweepAxis(result.options, 1) } };
    });
    const choice = figure.addMenu("colour", ["outcome", ...quantities.map(quantity => quantity.name)]);
    const slices = names.slice(2).map((name, k) => figure.addMenu(name, values[k + 2].map(value => digits(value))));
    figure.draw();
    return figure;
}

/**
 * plotly would put each edge half way between two values, which on a logarithmic axis can make the first one negative.
 * @param {number[]} centres
 * @param {boolean} log
 * @returns {number[]} One more than there are centres.
 */
function cellEdges(centres, log) {
    const places = log ? centres.map(Math.log) : centres, step = places.length > 1 ? places[1] - places[0] : 1;
    const edges = [...places.map(place => place - step / 2), places.at(-1) + step / 2];
    return log ? edges.map(Math.exp) : edges;
}

/** The map in the colours of the classes, and an empty trace to name each in the legend. */
function outcomeTraces(map, z) {
    const colorscale = cellClasses.map(({ color }, kind) => [kind / (cellClasses.length - 1), color]);
    const present = new Set(z.flat());
    return [
        { ...map, z, colorscale, zmin: 0, zmax: cellClasses.length - 1, showscale: false },
        ...cellClasses.filter((_, kind) => present.has(kind))
            .map(({ name, color }) =>
                ({ name: literal(name), mode: "markers", x: [null], y: [null], marker: { color, symbol: "square", size: 12 } })),
    ];
}
