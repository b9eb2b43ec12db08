# Writes sagemath.txt: python sagemath.py > sagemath.txt
# Each case has a line "## order length form", SageMath's own symbols after "#=", and what it prints.
try:
    from sage.all import GF, Sequence, matrix
except ImportError:
    from passagemath_singular import GF, Sequence, matrix


def case(rows, form, shown):
    field = rows[0].base_ring()
    print("##", field.order(), len(rows[0]), form)
    for row in rows:
        print("#=", *(int(x) if field.degree() == 1 else x.to_integer() for x in row))
    print(shown)


for field in [GF(7), GF(2**61 - 1), GF(9, "a"), GF(16), GF(3**11, "a"), GF(65537**2)]:
    z = field.multiplicative_generator()
    M = matrix(field, 2, 4, [0, -1, z] + [z ** (5 * i**5) for i in range(2, 7)])
    rows = M.rows()
    case(rows[:1], "a vector", rows[0])
    case(rows, "a list of vectors", rows)
    case(rows, "a basis", Sequence(rows, cr=True))
    case(rows, "a matrix", M)
    M.subdivide(1, 2)
    case(rows, "a matrix of blocks", M)
