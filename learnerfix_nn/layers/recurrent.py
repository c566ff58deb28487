"""A bidirectional LSTM over a padded batch."""

import torch
from torch import Tensor, nn

from learnerfix_nn.layers.batching import gather


def run_bilstm(lstm: nn.LSTM, inputs: Tensor, mask: Tensor) -> Tensor:
    """Read each row in both directions, unaffected by its padding: [batch, steps, 2 * hidden]."""
    steps = torch.arange(mask.size(1), device=mask.device)
    padding = (~mask).sum(1, keepdim=True)
    states, _ = lstm(torch.cat([inputs, gather(inputs, (steps - padding) % len(steps))]))
    plain, shifted = states.chunk(2)
    backward = gather(shifted[..., lstm.hidden_size :], (steps + padding) % len(steps))
    return torch.cat([plain[..., : lstm.hidden_size], backward], -1)
