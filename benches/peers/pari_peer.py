#!/usr/bin/env python3
"""Times PARI/GP on the L-polynomial of y^2 = F(x) over GF(P). It needs the program `gp`.

Use:  pari_peer.py P F

A monic cubic goes to `ellcard`, and anything else to `hyperellcharpoly`. The output is JSON, with the
mean time in `seconds` and the coefficients in `answer`. PARI's start-up is left out.
"""

import json
import subprocess
import sys

LEAST_MILLISECONDS = 300
STACK_BYTES = 2 * 10**9

SCRIPT = """
p = {p}; f = {f};
model = [0, polcoef(f, 2), 0, polcoef(f, 1), polcoef(f, 0)];
elliptic() = [1, ellcard(ellinit(model, p)) - p - 1, p];
general() = Vec(hyperellcharpoly(Mod(1, p) * f));
work() = if(poldegree(f) == 3 && pollead(f) == 1, elliptic(), general());
start = getabstime(); runs = 0;
until(getabstime() - start >= {least}, answer = work(); runs++);
print([getabstime() - start, runs, answer]);
"""


def main() -> None:
    script = SCRIPT.format(p=int(sys.argv[1]), f=sys.argv[2], least=LEAST_MILLISECONDS)
    command = ["gp", "-q", "-s", str(STACK_BYTES), "-D", "nbthreads=1"]
    gp = subprocess.run(command, input=script, capture_output=True, text=True, check=True)

    milliseconds, runs, answer = json.loads(gp.stdout)
    coefficients = [str(coefficient) for coefficient in answer]
    print(json.dumps({"seconds": milliseconds / 1000 / runs, "answer": coefficients}))


if __name__ == "__main__":
    main()
