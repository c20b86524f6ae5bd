// A phase portrait: a figure for each of its panels.

kinds.portrait = (result, main) => {
    const { equilibria, panels } = result, inspector = new Inspector(), states = stateQuantities({ states: panels[0].window });
    const cycles = result.cycles.map(cycle => ({ ...cycle, course: cycle }));
    const pickCycle = cycle => inspector.show(`C${cycles.indexOf(cycle) + 1}: ${stability(cycle)} cycle`, cycle);
    const planes = [];
    for (const [i, panel] of panels.entries()) {
        const own = Object.keys(panel.window).map(name => states.findIndex(state => state.name === name));
        const addFigure = (title, chosen) => axesFigure(main, title, 600, states, chosen, axes =>
            portraitPlot(axes, panel, drawing.panels[i], { ...result, cycles }, inspector, pickCycle));
        planes.push(addFigure(i > 0 ? `Close-up ${i}` : own.length > 2 ? "Projection" : "Phase plane", own.slice(0, 2)));
        if (i === 0 && states.length >= 3)
            drawWhenSeen(addFigure("3D view", [...new Set([...own, 0, 1, 2])].slice(0, 3)));
    }
    inspector.listeners.push(...planes.map(plane => () => plane.draw()));

    addEquilibriumTable(main, result, inspector);
    if (cycles.length > 0) {
        addSection(main, "Cycles", table(["", "Type", "Period", "Multipliers"], cycles,
            (cycle, i) => [`C${i + 1}`, stability(cycle), cycle.period, spectrumText(cycle.multipliers)], pickCycle));
        pickCycle(cycles[0]);
    } else if (equilibria.length > 0) {
        inspectEquilibrium(inspector, equilibria, equilibria.find(each => each.stable) ?? equilibria[0]);
    } else {
        planes.forEach(plane => plane.draw());
    }
};

function portraitPlot(axes, panel, styles, { model, equilibria, cycles, separatrices }, inspector, pickCycle) {
    // A map's manifolds are curves, and so is all of a cobweb.
    const curve = course => ({ ...course, isCurve: true }), orbit = Object.keys(model.states).length === 1 ? curve : each => each;
    const limits = new Map(Object.entries(panel.window)), ranges = axes.map(axis => limits.get(axis.name));

    // The field and the nullclines belong to the panel's own plane.
    const own = axes.length === 2 && limits.size === 2 && ranges.every(Boolean) && axes[0].name !== axes[1].name;
    const flowing = (course, style) => [
        courseTrace(axes, course, style),
        ...arrowTraces(axes, course, style.line.color, ranges).map(trace => ({ ...trace, legendgroup: style.name })),
    ];
    const { traces, labels } = equilibriumLayer(axes, equilibria, inspector);
    return {
        labels, ranges: ranges.map((range, i) => range && padded(range, axes[i].log ? 0 : 0.015)),
        traces: [
            ...(own && panel.field && !axes.some(axis => axis.log) ? [fieldTrace(axes, panel.field, ranges)] : []),
            ...(own ? panel.nullclines.map((line, k) => courseTrace(axes, curve(line), lineStyle(styles.nullclines[k]))) : []),
            ...panel.orbits.flatMap((each, k) => flowing(orbit(each), lineStyle(styles.orbits[k]))),
            ...separatrices.flatMap((separatrix, k) => flowing(curve(separatrix), lineStyle(drawing.separatrices[k]))),
            ...cycles.flatMap((cycle, k) =>
                flowing(orbit(cycle), { ...lineStyle(drawing.cycles[k]), pick: () => pickCycle(cycle) })),
            ...traces,
        ],
    };
}

/** Arrows of one length, measured in widths and heights of the window. */
function fieldTrace(axes, { states, rates }, ranges) {
    const count = states[axes[0].name].length, halfLength = 0.25 / Math.sqrt(count);
    const speeds = Array.from({ length: count }, (_, k) =>
        Math.hypot(...axes.map(({ name }, i) => rates[name][k] / (ranges[i][1] - ranges[i][0]))));
    const arrows = ({ name }) => speeds.flatMap((speed, k) => {
        const half = halfLength * rates[name][k] / speed;
        return [states[name][k] - half, states[name][k] + half, null];
    });
    const { color } = drawing.field.line;
    return {
        ...lineStyle(drawing.field), mode: "lines+markers", hoverinfo: "skip", ...along(axes, arrows),
        marker: { symbol: "arrow", angleref: "previous", size: speeds.flatMap(() => [0, 6, 0]), color, line: { width: 0 } },
    };
}
