sources: [valves]
seed: 7
figure_formats: [pdf]
