// The branches of a one-parameter diagram as traces.

// How many cycles of a stretch stand for it where they are drawn whole.
const cyclesDrawn = 14;

/**
 * What can go on an axis. Each has `value(sample)`. One that changes along a cycle also has `bounds(cycle)` and
 * `series(course)`.
 */
function diagramQuantities({ model, options, branches, observations }) {
    const [parameter] = Object.keys(options.vary);
    const bounded = (least, greatest) => quantity =>
        ({ ...quantity, bounds: cycle => [cycle[least][quantity.name], cycle[greatest][quantity.name]] });
    const value = sample => sample.period ?? (sample.omega ? 2 * Math.PI / sample.omega : null);
    const rhythms = [{ name: "period", value, isPeriod: true },
        { name: "frequency", value: sample => value(sample) && 1 / value(sample) }];
    return [
        { name: parameter, value: sample => sample.parameters[parameter], varied: true },
        ...stateQuantities(model).map(bounded("min", "max")),
        ...outputQuantities(branches[0]?.samples[0]).map(bounded("minOutputs", "maxOutputs")),
        ...([...branches, ...observations].some(each => each.kind === "cycle") ? rhythms : []),
    ];
}

/** The stretches in the order of drawing, with their branch and samples, and cut down to the steps that are `wanted`. */
function stretchesOf(branches, wanted = () => true) {
    return drawing.stretches.flatMap(stretch => {
        const branch = branches[stretch.branch];
        const all = branch.samples.slice(stretch.first, stretch.last + 1);
        const lines = stretch.strands?.map(({ first, points }) => points.map((point, k) => pointOf(all[first + k], point)));
        return (lines ?? [all]).flatMap(line => runsOf(line, wanted)).map(samples => ({ ...stretch, branch, samples }));
    });
}

/**
 * One point of a map's cycle, which is drawn like an equilibrium and stands for the `whole` cycle.
 * @param {{course: Course, point?: string, parameters: Values, period: number}} cycle
 * @param {number} k
 * @returns {object}
 */
function pointOf(cycle, k) {
    const { course, point, parameters, period } = cycle;
    const at = columns => Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values[k]]));
    return { point, parameters, period, state: at(course.states), outputs: at(course.outputs), whole: cycle };
}

/** The runs of items in which every step from one to the next is `wanted`. */
function runsOf(items, wanted) {
    const runs = [];
    for (let i = 1; i < items.length; i++) {
        if (!wanted(items[i - 1], items[i]))
            continue;
        if (runs.at(-1)?.at(-1) !== items[i - 1])
            runs.push([items[i - 1]]);
        runs.at(-1).push(items[i]);
    }
    return runs;
}

/** Where a solution is drawn: an equilibrium in one place, and a cycle at its least and greatest values. */
function placesOf(axes, solution) {
    if (drawing.isMap && solution.course)
        return solution.course.times.slice(1).map((_, k) => axes.map(axis => axis.value(pointOf(solution, k))));
    const changing = solution.multipliers ? axes.filter(axis => axis.bounds).length : 0;
    return changing === 1
        ? [0, 1].map(side => axes.map(axis => axis.bounds?.(solution)[side] ?? axis.value(solution)))
        : [axes.map(axis => axis.value(solution))];
}

function drawnWhole(axes, solution) {
    return Boolean(solution.course) && !drawing.isMap && axes.filter(axis => axis.series).length > 1;
}

function solutionHover(axes, heading, solution, place, side) {
    const lines = axes.map((axis, i) => `${side && axis.bounds ? `${side} ` : ""}${axis.name} = ${digits(place[i])}`);
    const parameter = axes.some(axis => axis.varied) ? [] : [assignments(solution.parameters)];
    const period = solution.period && axes.every(axis => axis.varied || axis.bounds)
        ? [assignments({ period: solution.period }) + remarks(solution)]
        : [];
    return [heading, ...parameter, ...lines, ...period].map(literal).join("<br>");
}

function stretchTraces(axes, { branch, stable, reachable, samples, style: given }, pick) {
    const style = { ...lineStyle(given), legendrank: reachable ? 1 + drawing.legendOrder.indexOf(given.name) : 20 };
    if (drawnWhole(axes, samples.at(-1))) {
        return spreadCycles(samples).map(sample => ({
            ...cycleTrace(axes, sample), ...style, line: { ...style.line, width: 1.2 }, pick: () => pick(sample, branch),
            hoverinfo: "text", hovertext: solutionHover([], `${branch.id}: ${style.name}`, sample),
        }));
    }

    const places = samples.map(sample => placesOf(axes, sample)), sides = places[0].length === 2 ? ["min", "max"] : [""];
    const heading = sample => sample.point ?? `${branch.id}: ${style.name}`;
    const lines = sides.map((side, k) => ({
        mode: "lines", ...style, name: side && reachable ? `${style.name} (min, max)` : style.name,
        ...along(axes, (axis, i) => places.map(place => plottable(axis, place[k][i]))),
        hoverinfo: "text",
        hovertext: samples.map((sample, i) => solutionHover(axes, heading(sample), sample, places[i][k], side)),
        pick: i => pick(samples[i].whole ?? samples[i], branch),
    })).filter(line => line.x.some((x, i) => x !== null && line.y[i] !== null));
    if (axes.length > 2 || !reachable)
        return lines;

    // Branches often coincide in one state, and their dashes would add up to a solid line.
    const blank = { color: colour.paper, width: style.line.width + drawing.halo };
    const beneath = ({ x, y, name }) => ({ x, y, mode: "lines", legendgroup: name, hoverinfo: "skip", line: blank });
    return stable ? [...envelopeTraces(lines), ...lines] : [...lines.map(beneath), ...lines];
}

function plottable(axis, value) {
    return axis.log && value <= 0 ? null : value;
}

function envelopeTraces([low, high]) {
    const around = key => [...low[key], ...[...high[key]].reverse()];
    return !high || [...around("x"), ...around("y")].includes(null) ? [] : [{
        x: around("x"), y: around("y"), mode: "none", fill: "toself", fillcolor: colour.envelope,
        legendgroup: low.name, hoverinfo: "skip",
    }];
}

function cycleTrace(axes, cycle) {
    const { course } = cycle;
    return { mode: "lines", ...along(axes, axis => axis.series?.(course) ?? course.times.map(() => axis.value(cycle))) };
}

/** Some of the cycles, evenly spaced by how much their ranges differ. Samples crowd where a family is hard to follow. */
function spreadCycles(samples) {
    const names = Object.keys(samples[0].min), sides = ["min", "max"];
    const widths = names.map(name => extent(samples.flatMap(each => sides.map(side => each[side][name]))))
        .map(([low, high]) => high - low || 1);
    const gap = (a, b) =>
        Math.hypot(...names.flatMap((name, i) => sides.map(side => (a[side][name] - b[side][name]) / widths[i])));
    let length = 0;
    const reached = samples.map((sample, i) => length += i === 0 ? 0 : gap(samples[i - 1], sample));
    const bin = i => Math.floor(cyclesDrawn * reached[i] / length);
    return samples.filter((_, i) => i === samples.length - 1 || (i > 0 && bin(i) > bin(i - 1)));
}
