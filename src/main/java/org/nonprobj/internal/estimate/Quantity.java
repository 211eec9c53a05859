package org.nonprobj.internal.estimate;

import org.nonprobj.internal.problem.Scope;

/** One mean to estimate: a target over the population or over a domain. */
record Quantity(int target, Scope scope) {}
