package org.nonprobj.internal.imputation;

import org.jspecify.annotations.Nullable;
import org.nonprobj.Family;
import org.nonprobj.internal.matrix.ModelMatrix;

/**
 * One of the outcome models of multiply robust matching.
 *
 * @param matrix a row for every row of the survey; those of weight zero are never read
 * @param family null for loess
 */
public record CandidateModel(ModelMatrix matrix, @Nullable Family family) {}
