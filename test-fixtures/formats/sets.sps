* Writes sets.sav, which has what haven cannot write. Run it here with PSPP.
SET LOCALE='windows-1250'.
DATA LIST LIST /płeć (F1) news_on_radio (F1) news_on_paper (F1) first (F1) second (F1) old (F4.2) note (A300).
BEGIN DATA
1 1 0 1 2 0.5 "a"
2 0 1 2 3 1.5 "b"
1 1 1 3 9 1 ""
2 0 0 1 3 1 "c"
2 1 0 2 1 2 "d"
9 0 1 3 2 1 "e"
END DATA.
VARIABLE LABELS płeć 'Płeć' news_on_radio 'Radio' news_on_paper 'Paper'.
VALUE LABELS płeć 1 'Mężczyzna' 2 'Kobieta' 9 'Odmowa' /first second 1 'Jobs' 2 'Health' 3 'Prices'.
MISSING VALUES płeć second (9).
MRSETS /MDGROUP NAME=$news LABEL='Źródła' VARIABLES=news_on_radio news_on_paper VALUE=1
  /MCGROUP NAME=$issues LABEL='Issues' VARIABLES=first second
  /MDGROUP NAME=$unused VARIABLES=news_on_paper news_on_radio VALUE=0 CATEGORYLABELS=COUNTEDVALUES.
VARIABLE ATTRIBUTE VARIABLES=first ATTRIBUTE=page('3').
FILE LABEL 'Wave 12'.
DOCUMENT Fieldwork ended early.
WEIGHT BY old.
SAVE OUTFILE='sets.sav'.
