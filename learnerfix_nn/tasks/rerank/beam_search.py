"""ScoredList lists from any Hugging Face sequence-to-sequence corrector."""

from collections.abc import Sequence

import torch

from learnerfix_nn.layers import backbones
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.rerank.nbest import Candidate

_ROOM_TO_GROW = 16  # Subwords, beyond one and a half times the input's.


class BeamSearch:
    def __init__(self, name: str, runtime: Runtime) -> None:
        model, self._tokenizer = backbones.load_pretrained(name, head="AutoModelForSeq2SeqLM")
        self._model, self._runtime = model.to(runtime.device), runtime

    @torch.no_grad()
    def __call__(self, sentences: Sequence[str], prefix: str, count: int) -> list[list[Candidate]]:
        """A score is the log probability for each subword. A blank sentence, or one too long to fit, gets no list."""
        lengths = [len(self._tokenizer(prefix + sentence).input_ids) for sentence in sentences]
        usable = [i for i, n in enumerate(lengths) if sentences[i].strip() and n <= self._tokenizer.model_max_length]
        lists: list[list[Candidate]] = [[] for _ in sentences]
        if not usable:
            return lists
        inputs = self._tokenizer([prefix + sentences[i] for i in usable], padding=True, return_tensors="pt")
        with self._runtime.autocast():
            found = self._model.generate(
                **inputs.to(self._runtime.device),
                num_beams=max(count, 2),  # One beam would be greedy search, which gives no scores.
                num_return_sequences=count,
                do_sample=False,
                max_new_tokens=3 * max(lengths[i] for i in usable) // 2 + _ROOM_TO_GROW,
                output_scores=True,
                return_dict_in_generate=True,
            )
        texts = self._tokenizer.batch_decode(
            found.sequences, skip_special_tokens=True, clean_up_tokenization_spaces=False
        )
        for row, (text, score) in enumerate(zip(texts, found.sequences_scores.tolist(), strict=True)):
            lists[usable[row // count]].append(Candidate(text.strip(), round(score, 4)))
        return lists
