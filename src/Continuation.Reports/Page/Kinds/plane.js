// A diagram in two parameters: shaded regions, and the curves of bifurcations between them.

kinds.plane = (result, main) => {
    const inspector = new Inspector(), vary = Object.entries(result.options.vary);
    const quantities = vary.map(([name, range], i) =>
        ({ name, range, value: solution => solution.parameters[name], corners: polygon => polygon[coordinates[i]] }));
    const pick = (solution, curve) => {
        const point = result.points.find(each => each === solution || each.id === solution.point);
        if (point)
            inspector.show(`${point.id}: ${pointName(point)} at ${assignments(point.parameters, 12)}`, point, pointFacts(point));
        else
            inspector.show(`${curve.id} at ${assignments(solution.parameters)}`, solution,
                Object.entries(solution.coefficients ?? {}));
    };
    axesFigure(main, "Diagram", 620, quantities, [0, 1], axes => ({
        traces: [
            ...result.regions.flatMap((region, k) => regionTraces(axes, region, k)),
            ...result.branches.flatMap(curve => locusTraces(axes, curve, pick)),
            {
                mode: "markers", marker: pointMarker, ...along(axes, axis => result.points.map(axis.value)), hoverinfo: "text",
                hovertext: result.points.map(point =>
                    `${point.id}: ${pointName(point)}<br>${literal(assignments(point.parameters))}`),
                pick: i => pick(result.points[i]),
            },
        ],
        ranges: axes.map(axis => axis.range),
        labels: result.points.map(point => ({ text: point.id, at: axes.map(axis => axis.value(point)) })),
        // Beyond this many pixels from a curve, it is the region that answers.
        layout: { hoverdistance: 8 },
    })).draw();
    addPointTable(main, result, pick);
    addSection(main, "Regions", table(["", "What it holds", "As at", "Stable there"], result.regions, region => [
        region.id, region.description, assignments(region.parameters, 6),
        region.equilibria.filter(each => each.stable).map(each => assignments(each.state, 6)).join("; "),
    ]));
};

function regionTraces(axes, { id, description, polygons }, k) {
    const shade = `hsl(${(43 + 137.508 * k) % 360}, 80%, ${k % 2 === 0 ? 90 : 84}%)`, name = literal(`${id}: ${description}`);
    return polygons.map(polygon => ({
        name, legendrank: 2000, mode: "lines", fill: "toself", fillcolor: shade, line: { color: shade, width: 0.6 },
        ...along(axes, axis => axis.corners(polygon)),
        hoveron: "fills", hoverinfo: "text", text: `${id}<br>${literal(description)}`,
    }));
}

function locusStyle(kind, l1) {
    const hopf = l1 < 0 ? ["supercritical Hopf", "solid"] : l1 > 0 ? ["subcritical Hopf", "dash"] : ["degenerate Hopf", "dot"];
    const [name, dash] = kind === "hopf" ? hopf : [kind, kind === "pitchfork" ? "dashdot" : "solid"];
    const color = { fold: colour.ink, hopf: colour.blue, transcritical: colour.vermilion }[kind] ?? colour.green;
    return { name, line: { color, dash, width: 2 } };
}

function locusTraces(axes, curve, pick) {
    const runs = [];
    for (const [i, to] of curve.samples.slice(1).entries()) {
        // At a special point l1 is zero or has a pole, so the other end of a step says what it is.
        const from = curve.samples[i], style = locusStyle(curve.kind, (from.point ? to : from).coefficients?.l1);
        if (runs.at(-1)?.style.name !== style.name)
            runs.push({ style, samples: [from] });
        runs.at(-1).samples.push(to);
    }
    return runs.map(({ style, samples }) => ({
        ...style, mode: "lines", ...along(axes, axis => samples.map(axis.value)), hoverinfo: "text",
        hovertext: samples.map(sample => `${curve.id}: ${style.name}<br>${literal(assignments(sample.parameters))}`),
        pick: i => pick(samples[i], curve),
    }));
}
