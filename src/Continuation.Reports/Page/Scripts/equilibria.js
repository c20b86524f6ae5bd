// Equilibria at fixed parameters, as markers and as a table.

function equilibriumName(equilibria, equilibrium) {
    return `E${equilibria.indexOf(equilibrium) + 1}`;
}

function inspectEquilibrium(inspector, equilibria, equilibrium) {
    const numbered = (letter, values) => values.map((value, i) => `${letter}${i + 1} = ${digits(value)}`).join(", ");
    const { coefficients, determinants, type } = equilibrium;
    inspector.show(`${equilibriumName(equilibria, equilibrium)}: ${type}`, equilibrium,
        coefficients?.length ? [["coefficients", numbered("B", coefficients)], ["determinants", numbered("D", determinants)]] : []);
}

/** The traces and labels of the equilibria, on axes that have `value(equilibrium)`. */
function equilibriumLayer(axes, equilibria, inspector) {
    const place = equilibrium => axes.map(axis => axis.value(equilibrium));
    const traces = equilibria.map(equilibrium => ({
        mode: "markers", name: equilibrium.type, marker: drawing.equilibriumMarkers[equilibrium.type],
        ...along(axes, axis => [axis.value(equilibrium)]),
        hoverinfo: "text",
        hovertext: [
            `${equilibriumName(equilibria, equilibrium)}: ${equilibrium.type}`,
            ...axes.map(axis => literal(`${axis.name} = ${digits(axis.value(equilibrium))}`)),
        ].join("<br>"),
        pick: () => inspectEquilibrium(inspector, equilibria, equilibrium),
    }));
    if (axes.length === 2 && equilibria.includes(inspector.solution))
        traces.push({ ...selectionStyle, ...along(axes, axis => [axis.value(inspector.solution)]) });
    return { traces, labels: equilibria.map(each => ({ text: equilibriumName(equilibria, each), at: place(each) })) };
}

function addEquilibriumTable(parent, { model, equilibria }, inspector) {
    const states = Object.keys(model.states);
    addSection(parent, "Equilibria", equilibria.length === 0 ? "None was found." : table(
        ["", "Type", ...states, drawing.isMap ? "Multipliers" : "Eigenvalues"], equilibria,
        each => [
            equilibriumName(equilibria, each), each.type, ...states.map(name => each.state[name]),
            spectrumText(each.multipliers ?? each.eigenvalues),
        ],
        each => inspectEquilibrium(inspector, equilibria, each)));
}

function stateQuantities(model) {
    return Object.keys(model.states)
        .map(name => ({ name, value: solution => solution.state[name], series: course => course.states[name] }));
}

function outputQuantities(solution) {
    return Object.keys(solution?.outputs ?? {})
        .map(name => ({ name, value: each => each.outputs[name], series: course => course.outputs[name] }));
}
