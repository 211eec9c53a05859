package org.nonprobj.study;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MrpmmStudyTest {
  @Test
  void aSmallRunAgreesWithThePaperAndCovers() {
    MrpmmStudy study = new MrpmmStudy(400);
    assertThat(study.figures()).hasSize(180).allMatch(MrpmmStudy.Figure::agrees);
    assertThat(study.coveragesWithATrueModel().average().orElseThrow()).isBetween(92.0, 98.0);
  }
}
