// The special points of a diagram, in words.

function pointName({ type, kind, criticality }) {
    const name = {
        LP: "fold",
        BP: kind === "multiple" ? "multiple branch point" : kind ?? "branch point",
        H: "Hopf",
        LPC: "fold of cycles",
        PD: "period doubling",
        NS: "torus bifurcation",
        BPC: "branch point of cycles",
        HOM: { snic: "saddle-node on an invariant circle", heteroclinic: "heteroclinic cycle" }[kind] ?? "homoclinic orbit",
        BT: "Bogdanov-Takens",
        CP: "cusp",
        GH: "generalised Hopf",
        ZH: kind === "transcritical" ? "transcritical-Hopf" : "zero-Hopf",
        HH: "double Hopf",
    }[type] ?? type;
    return criticality ? `${{ super: "supercritical", sub: "subcritical" }[criticality] ?? criticality} ${name}` : name;
}

/** Whatever numbers a point has beside its error, period and spikes are the coefficients of its type. */
function pointCoefficients(point) {
    return Object.fromEntries(Object.entries(point)
        .filter(([key, value]) => typeof value === "number" && !["error", "period", "spikes"].includes(key)));
}

/** A parameter that differs from zero by no more than its error is zero. */
function pointLocation(point, name) {
    return Math.abs(point.parameters[name]) <= point.error ? 0 : point.parameters[name];
}

function pointFacts(point) {
    return [
        ["coefficients", assignments(pointCoefficients(point))],
        ["Liu's criterion", point.liu && (point.liu.holds ? "holds" : "does not hold")],
        ["proved", point.proof?.facts.join("; ")],
        ["not proved", point.proof?.reason],
        ["branches", point.branches.join(", ")],
        ["error", point.error > 0 && digits(point.error, 1)],
    ].filter(([, text]) => text);
}

function addPointTable(parent, { points, options }, pick) {
    const varied = Object.keys(options.vary);
    addSection(parent, "Special points", points.length === 0 ? "There is none in this range." : table(
        ["", ...varied, "Type", "Where", "Coefficients"], points,
        point => [
            point.id, ...varied.map(name => digits(pointLocation(point, name), 12)), pointName(point) + remarks(point),
            solutionSummary(point), assignments(pointCoefficients(point), 6),
        ], pick));
}

function solutionSummary(solution) {
    return solution.multipliers ? `period ${digits(solution.period)}` : assignments(solution.state, 6);
}
