/** Ways to break a circuit. A part's name means its first component. */
export function editor(circuit) {
  const netsOf = (name) => circuit.components.find(({ part }) => part.name === name).nets;
  return {
    wire(name, pin, net) {
      netsOf(name)[pin] = net;
    },
    swap(name, a, b) {
      const nets = netsOf(name);
      [nets[a], nets[b]] = [nets[b], nets[a]];
    },
    remove(unwanted) {
      circuit.components = circuit.components.filter((component) => !unwanted(component));
    },
    revalue(purpose, value) {
      for (const component of circuit.components) if (component.purpose === purpose) component.value = value;
    },
  };
}
