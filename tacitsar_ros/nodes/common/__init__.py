"""What the nodes share: messages, parameters, inputs and diagnostics."""
