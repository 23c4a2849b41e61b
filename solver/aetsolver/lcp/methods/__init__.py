"""One module for each published method, and one for `ai-zhang` under our extended theorem."""

from aetsolver.lcp.methods import ai_zhang, apf_plus, extended, full_newton, weighted_aet, weighted_kernel
from aetsolver.lcp.run import Method
from aetsolver.transformation import EXTENDED_LCP

METHODS = {
    module.METHOD.name: module.METHOD for module in (ai_zhang, apf_plus, full_newton, weighted_aet, weighted_kernel)
}


def for_class(method: Method, function_class: str | None) -> Method:
    """The method as it runs with a function of this class."""
    return extended.METHOD if method is ai_zhang.METHOD and function_class == EXTENDED_LCP else method
