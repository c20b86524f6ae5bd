// The equilibria at fixed parameters.

kinds.equilibria = (result, main) => {
    const { equilibria, setAside = [] } = result, inspector = new Inspector();
    const kept = Object.entries(result.model.states).filter(([name]) => !setAside.includes(name));
    const model = { ...result.model, states: Object.fromEntries(kept) };
    addEquilibriumTable(main, { model, equilibria }, inspector);
    if (equilibria.length === 0)
        return;

    const states = stateQuantities(model), quantities = [...states, ...outputQuantities(equilibria[0])];
    const addFigure = (title, chosen) =>
        axesFigure(main, title, 480, quantities, chosen, axes => equilibriumLayer(axes, equilibria, inspector));
    if (quantities.length >= 2) {
        const plane = addFigure("State space", [0, 1]);
        inspector.listeners.push(() => plane.draw());
    }
    if (states.length >= 3)
        drawWhenSeen(addFigure("3D view", [0, 1, 2]));
    inspectEquilibrium(inspector, equilibria, equilibria.find(each => each.stable) ?? equilibria[0]);
};
