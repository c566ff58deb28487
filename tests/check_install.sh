#!/usr/bin/env bash
# Installs the last commit from a wheel and from a git URL, outside the checkout, and runs each command from both.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONPATH
export LEARNERFIX_CACHE=$work/cache

"${PYTHON:-python3}" -m venv env
git clone --quiet "$checkout" clone
env/bin/pip wheel --quiet --no-deps --wheel-dir dist ./clone

# expect TEXT INPUT COMMAND…
expect() {
    output=$(env/bin/learnerfix "${@:3}" <<< "$2")
    [[ $output == *"$1"* ]] || { echo "learnerfix $3 gave '$output', without '$1'" >&2; exit 1; }
}

for source in dist/*.whl "git+file://$checkout"; do
    env/bin/pip install --quiet --constraint clone/constraints.txt "$source"
    env/bin/learnerfix train task=tense task.generated.epochs=1 trainer.epochs=1 output_dir=run
    expect stdin "Yesterday I go to Kyoto." tense --checkpoint run
    expect "I went" "Yesterday I go to Kyoto." tense --format text
    expect friend "My freind came." spell --format text
    expect "I went to my friend" "Yesterday I go to my freind." check --format text
    expect "She has" "She have two sister." correct --format text
    expect "stopped, / we" "When the rain stopped, we walked home." slash
    expect nsubj "Cats sleep." syntax
    expect "He goes" '{"source": "He go home .", "candidates": ["He goes home .", "He went home ."]}' rerank
    expect サーバー "サーバを再起動します。" proofread --cases starter --format text
    env/bin/pip uninstall --quiet --yes learnerfix-nn
    rm -r run
    echo "Works from $source"
done
