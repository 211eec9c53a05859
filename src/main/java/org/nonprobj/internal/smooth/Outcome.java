package org.nonprobj.internal.smooth;

import org.nonprobj.internal.problem.OutcomeModel;

/** The model of one target: all of it, or one of its levels. */
public record Outcome(OutcomeModel model, int level) {}
