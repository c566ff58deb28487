"""ScoredList lists from any Hugging Face sequence-to-sequence corrector."""

import torch

from learnerfix_nn.layers import backbones
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.rerank.detokenise import detokenise_candidate

_ROOM_TO_GROW = 16  # Subwords, beyond one and a half times the input's.


class BeamSearch:
    def __init__(self, name: str, prefix: str, runtime: Runtime) -> None:
        model, self._tokenizer = backbones.load_pretrained(name, head="AutoModelForSeq2SeqLM")
        self._model, self._prefix, self._runtime = model.to(runtime.device), prefix, runtime

    @torch.no_grad()
    def nbest(self, sentences: list[str], size: int) -> list[list[tuple[str, float]]]:
        """A score is the log probability for each subword. A blank sentence, or one too long to fit, gets no list."""
        lengths = [len(self._tokenizer(self._prefix + sentence).input_ids) for sentence in sentences]
        usable = [i for i, n in enumerate(lengths) if sentences[i].strip() and n <= self._tokenizer.model_max_length]
        lists: list[list[tuple[str, float]]] = [[] for _ in sentences]
        if not usable:
            return lists
        inputs = self._tokenizer([self._prefix + sentences[i] for i in usable], padding=True, return_tensors="pt")
        with self._runtime.autocast():
            found = self._model.generate(
                **inputs.to(self._runtime.device),
                num_beams=max(size, 2),  # One beam would be greedy search, which gives no scores.
                num_return_sequences=size,
                do_sample=False,
                max_new_tokens=3 * max(lengths[i] for i in usable) // 2 + _ROOM_TO_GROW,
                output_scores=True,
                return_dict_in_generate=True,
            )
        for row, (ids, score) in enumerate(zip(found.sequences.tolist(), found.sequences_scores.tolist(), strict=True)):
            index = usable[row // size]
            lists[index].append((detokenise_candidate(self._decode(ids), sentences[index]), score))
        return lists

    def _decode(self, ids: list[int]) -> str:
        """Keeps the mark of an unknown word, or the word would seem to be deleted."""
        skipped = set(self._tokenizer.all_special_ids) - {self._tokenizer.unk_token_id}
        return self._tokenizer.decode([i for i in ids if i not in skipped], clean_up_tokenization_spaces=False).strip()
