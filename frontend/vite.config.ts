import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [react()],
  build: {
    outDir: "../backend/taktline/api/static",
    emptyOutDir: true,
    // Plotly is one large chunk, which only screens with a chart load.
    chunkSizeWarningLimit: 1400,
    reportCompressedSize: false,
  },
  server: { proxy: { "/api": "http://127.0.0.1:8000" } },
});
