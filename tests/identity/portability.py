"""Finds maths whose last bit can depend on the CPU or on a library's release.

It works from lists of what is allowed, so anything new is reported until someone has judged it.
"""

import ast


def words(text):
    return set(text.split())


_ALLOWED = {
    "np": words("""
        abs add any append arange argmax argsort argwhere array asarray ascontiguousarray atleast_1d
        bincount bool_ broadcast_arrays ceil clip concatenate copysign count_nonzero diag diff divide empty
        empty_like errstate eye fill_diagonal finfo flatnonzero float64 floor fmax frexp frombuffer full
        full_like inf int32 int64 intp isfinite isinf isnan ix_ ldexp maximum min_scalar_type minimum
        multiply nan nan_to_num ndarray nextafter ones ones_like outer put_along_axis repeat rint
        searchsorted select sign sort sqrt square stack subtract tile triu uint16 uint32 uint64 union1d
        unique where zeros zeros_like
    """),
    "math": words("ceil floor frexp fsum gcd inf isfinite isinf isnan isqrt lcm nan nextafter pi sqrt"),
    "special": set(),
}
_MODULES = words("""
    abc ast collections contextlib dataclasses enum fractions functools hashlib importlib inspect itertools
    logging os pathlib pkgutil platform re secrets struct tempfile threading types typing unicodedata weakref
    cachetools llvmlite numba orjson platformdirs pydantic variated
""")
_REDUCTIONS = words("cumprod cumsum dot prod std sum trace var mean pow")


def _is_whole(node):
    match node:
        case ast.Constant(value=int()):
            return True
        case ast.BinOp(left=left, op=ast.Add() | ast.Sub() | ast.Mult(), right=right):
            return _is_whole(left) and _is_whole(right)
    return False


def _is_suspect(node):
    match node:
        case ast.Import(names=names):
            plain = {("numpy", "np"), ("math", None)}
            return any(
                (n.name, n.asname) not in plain and n.name.split(".")[0] not in _MODULES for n in names
            )
        case ast.ImportFrom(module=module):
            return module != "numpy.typing" and module.split(".")[0] not in _MODULES
        case ast.Attribute(value=ast.Name(id=module), attr=name) if module in _ALLOWED:
            return name not in _ALLOWED[module]
        case ast.Attribute(value=ast.Attribute(attr="add" | "multiply"), attr="reduce" | "reduceat"):
            return True
        case ast.Call(func=ast.Attribute(attr=name, value=owner)) if name in _REDUCTIONS:
            return not (isinstance(owner, ast.Name) and owner.id in ("self", *_ALLOWED))
        case ast.Call(func=ast.Name(id=name), args=arguments):
            return name == "sum" or (name == "pow" and len(arguments) < 3)
        case ast.BinOp(op=ast.Pow(), left=base, right=exponent):
            return not (_is_whole(base) and _is_whole(exponent))
        case ast.BinOp(op=ast.MatMult()) | ast.AugAssign(op=ast.Pow() | ast.MatMult()):
            return True
        case ast.keyword(arg="fastmath" | "parallel") | ast.Constant(value="fastmath" | "parallel"):
            return True
    return False


def suspects(node):
    """Each suspect expression, outside functions whose names end in `moments` or `estimator`."""
    if isinstance(node, ast.FunctionDef) and node.name.endswith(("moments", "estimator")):
        return
    if _is_suspect(node):
        yield ast.unparse(node)
    for child in ast.iter_child_nodes(node):
        yield from suspects(child)
