package org.nonprobj.internal.imputation;

/** What a donor's position is. A recipient's is its covariates, or else its predictions. */
enum Basis {
  COVARIATES,
  PREDICTIONS,
  TARGET
}
