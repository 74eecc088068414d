export default function SimulationScreen() {
  return null;
}
