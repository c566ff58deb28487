"""pytorch-crf's layer, with the marginals that it lacks."""

import torch
import torchcrf
from torch import Tensor


class CRF(torchcrf.CRF):
    def __init__(self, labels: int) -> None:
        super().__init__(labels, batch_first=True)
        for parameter in self.parameters():
            torch.nn.init.zeros_(parameter)

    def marginals(self, emissions: Tensor, mask: Tensor) -> Tensor:
        """P(label at each step), by forward-backward: [batch, steps, labels]. Padded steps hold nothing of use."""
        steps = emissions.size(1)
        forward = [self.start_transitions + emissions[:, 0]]
        for step in range(1, steps):
            forward.append((forward[-1][:, :, None] + self.transitions).logsumexp(1) + emissions[:, step])
        ending = self.end_transitions.expand_as(forward[0])
        backward = [ending]
        for step in range(steps - 1, 0, -1):
            onward = (self.transitions + (emissions[:, step] + backward[-1])[:, None]).logsumexp(2)
            backward.append(torch.where(mask[:, step, None], onward, ending))
        return (torch.stack(forward, 1) + torch.stack(backward[::-1], 1)).softmax(-1)
