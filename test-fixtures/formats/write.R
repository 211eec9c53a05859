# Writes the synthetic files of this folder. Run it here; it needs foreign, haven, openxlsx and nanoparquet.
library(haven)
library(openxlsx)

set.seed(1)
n <- 60
poll <- data.frame(
  age = sample(18:90, n, TRUE),
  region = sample(c("02", "04", "10"), n, TRUE),
  city = sample(c("Łódź", "Oslo", "a, \"b\""), n, TRUE),
  income = replace(round(rnorm(n, 30, 20), 3), c(3, 17), NA),
  day = as.Date("2024-02-20") + seq_len(n),
  weight = rep(c(10, 20.5), n / 2)
)
write.csv(poll, "poll.csv", row.names = FALSE, fileEncoding = "UTF-8")
write.xlsx(poll, "poll.xlsx")
write_sav(poll, "poll.sav")
write_sav(poll, "poll-plain.sav", compress = "none")
write_sav(poll, "poll.zsav", compress = "zsav")
for (version in 13:15) write_dta(poll, sprintf("poll-%d.dta", version + 104), version = version)
write_dta(poll, "poll-114.dta", version = 10)
suppressWarnings(write_sas(poll, "poll.sas7bdat"))
nanoparquet::write_parquet(transform(poll, city = factor(city)), "poll.parquet")
for (codec in c("gzip", "zstd", "uncompressed")) {
  nanoparquet::write_parquet(
    poll, sprintf("poll-%s.parquet", codec), compression = codec,
    options = nanoparquet::parquet_options(num_rows_per_row_group = 25L, write_data_page_version = 2L)
  )
}

totals <- data.frame(name = c("(Intercept)", "age"), total = c(1000, 52000))
write.csv(totals, "totals.csv", row.names = FALSE)
write_sav(totals, "totals.sav")

essay <- paste0(strrep("é", 150), strrep("ab ", 200), "end")
coded <- data.frame(
  party = labelled(c(3, 1, 2, 3, 1, 2), c(Right = 1, Centre = 2, Left = 3, Other = 4), label = "Party, if any"),
  age = labelled(c(31, 99, 45, 52, 28, 67), c(Refused = 99)),
  scale = labelled(c(0, 3, 5, 7, 10, 2), c(Never = 0, Always = 10)),
  twice = labelled(c(1, 2, 3, 1, 2, 3), c(Yes = 1, Other = 2, Other = 3)),
  stray = labelled(c(1, 2, 3, 7, 2, 3), c(North = 1, South = 2, West = 3)),
  a_name_longer_than_eight = c(essay, "", "=1+1", "NA", "x", "x"),
  moment = as.POSIXct("2024-03-01 12:30:15", tz = "UTC") + 86400 * 0:5
)
spss <- coded
spss$trust <- labelled_spss(c(1, 2, 8, 9, -1, 1), c(Low = 1, High = 2, Unsure = 8), na_values = -1, na_range = c(8, 9))
spss$hours <- labelled_spss(c(40, 999, 12, -3, 0, 8), c(Refused = 999), na_values = 999, na_range = c(-Inf, -1))
spss$sex <- labelled_spss(c("m", "f", "x", "m", "f", "m"), c(Woman = "f", Man = "m"), na_values = "x")
spss$area <- labelled(rep(c("north-east", "south-west"), 3), c(Upper = "north-east", Lower = "south-west"))
write_sav(spss, "coded.sav")
stata <- coded
stata$trust <- labelled(c(1, 2, tagged_na("a", "z"), NA, 1), c(Low = 1, High = 2, Unsure = tagged_na("a")))
stata$hours <- c(40L, NA, 12L, NA, 0L, 8L)
for (version in 13:15) {
  write_dta(stata, sprintf("coded-%d.dta", version + 104), version = version, strl_threshold = 100)
}

write_dta(stata[c("party", "trust", "hours")], "coded-114.dta", version = 10)
plain <- data.frame(party = factor(c("Left", "Right", NA)), age = c(31L, NA, 45L), share = c(NA, 0.5, -2), id = "a")
foreign::write.dta(plain, "foreign-108.dta", version = 6)
foreign::write.dta(plain, "foreign-110.dta")
foreign::write.dta(plain, "foreign-114.dta", version = 10)

# A test makes a compressed file of this one, and needs the name of SAS's compression in it.
suppressWarnings(write_sas(data.frame(SASYZCRL = as.numeric(1:12)), "numbered.sas7bdat"))

party <- structure(c(1, 2, 1), format.sas = "PARTYF", label = "Party")
suppressWarnings(write_sas(data.frame(party), "catalog.sas7bdat"))

kinds <- data.frame(
  flag = c(TRUE, NA, FALSE), price = c(1.25, NA, -3.5), big = c(1.25, NA, -3.5), text = c("NA", NA, "12"),
  moment = as.POSIXct("2024-03-01 12:30:15", tz = "UTC") + c(0, NA, 86400)
)
nanoparquet::write_parquet(kinds, "kinds.parquet", schema = nanoparquet::parquet_schema(
  price = list("DECIMAL", precision = 9, scale = 2, primitive_type = "INT32"),
  big = list("DECIMAL", precision = 15, scale = 2, primitive_type = "INT64")
))

book <- createWorkbook()
for (sheet in c("Wave 1", "Totals", "Empty")) addWorksheet(book, sheet)
writeData(book, 1, "A title above the table")
cells <- data.frame(
  share = c(0.25, 0.5, 0.125), zip = c(2, 14, 7), flag = c(TRUE, FALSE, NA), gaps = c("1.5", "n/a", "3"),
  note = c("=1+1", "two\nlines", "x"), moment = kinds$moment, unsaved = "A4*2"
)
class(cells$unsaved) <- c("character", "formula")
writeData(book, 1, cells, startRow = 3, keepNA = TRUE)
addStyle(book, 1, createStyle(numFmt = "0.0%"), 4:6, 1)
addStyle(book, 1, createStyle(numFmt = "00"), 4:6, 2)
writeData(book, 2, totals, startCol = 2, startRow = 2)
saveWorkbook(book, "book.xlsx", overwrite = TRUE)

write_dta(totals, "old.dta", version = 12)
write_xpt(totals, "totals.xpt")
saveRDS(totals, "totals.rds")
