export default function RebalanceScreen() {
  return null;
}
