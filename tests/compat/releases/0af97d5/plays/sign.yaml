layers: [{ background: red }]
