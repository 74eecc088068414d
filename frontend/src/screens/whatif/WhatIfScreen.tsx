export default function WhatIfScreen() {
  return null;
}
