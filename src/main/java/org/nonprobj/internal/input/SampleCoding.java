package org.nonprobj.internal.input;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.formula.GroupCoding;
import org.nonprobj.internal.formula.MatrixCoding;
import org.nonprobj.internal.formula.TargetCoding;

/**
 * All that was learned of the sample. Its parts are in the order of the problem's, and each turns
 * the rows in use of any chunk, an empty one too, into the same columns and codes.
 *
 * @param filter gives those rows
 * @param caseWeights the name of their column, if there is one
 * @param intercepts for each outcome model, its random intercepts
 */
public record SampleCoding(
    RowFilter filter,
    @Nullable String caseWeights,
    List<TargetCoding> targets,
    @Nullable MatrixCoding selection,
    List<MatrixCoding> outcomes,
    List<List<GroupCoding>> intercepts,
    List<GroupCoding> breakdowns,
    List<MatrixCoding> auxiliaries)
    implements Serializable {}
