test_that("controls that change nothing start no Java", {
  output <- in_fresh_r({
    controls <- list(control_sel(), control_out(k = 5), do.call(control_inf, control_inf()))
    cat(isNamespaceLoaded("rJava"))
  })
  expect_identical(output, "FALSE")
})

if (.Platform$OS.type == "unix") {
  in_fork <- function(code) parallel::mccollect(parallel::mcparallel(code))[[1]]

  helper_process <- function() {
    children <- ps::ps_children(ps::ps_handle())
    expect_length(children, 1)
    children[[1]]
  }

  has_ended <- function(pid) {
    ended <- function() tryCatch(ps::ps_status(ps::ps_handle(pid)) == "zombie", no_such_process = function(e) TRUE)
    for (i in 1:600) if (!ended()) Sys.sleep(0.05)
    ended()
  }

  test_that("a forked worker gets what its parent gets, from one helper that ends with it", {
    calibrated <- calibrate(job_design, ~private, job_totals[c("(Intercept)", "private")])
    file <- withr::local_tempfile()
    everything <- function() {
      set.seed(1)
      boot <- job_fit(control_inference = control_inf("bootstrap", B = 50))
      write_weights(boot, file)
      list(boot$boot_sample, boot$ps_scores, readLines(file), quietly(job_fit(svydesign = calibrated))$SE,
           method_ps("probit")$make_link_inv(0.3), capture_messages(job_fit(verbose = TRUE)),
           tryCatch(job_mi(outcome = wage ~ age + I(2 * age)), nonprobj_aliased_columns = conditionMessage),
           tryCatch(control_out(k = 0), nonprobj_bad_input = conditionMessage),
           tryCatch(job_mi(outcome = wage ~ regoin), nonprobj_bad_input = conditionMessage))
    }
    expected <- everything()
    found <- in_fork(list(everything(), ps::ps_pid(helper_process())))
    expect_identical(found[[1]], expected)
    expect_true(has_ended(found[[2]]))
  })

  test_that("the helper ends when its worker is killed in a fit", {
    job_fit()
    file <- withr::local_tempfile()
    die <- function(m) {
      saveRDS(ps::ps_pid(helper_process()), file)
      tools::pskill(Sys.getpid(), tools::SIGKILL)
    }
    suppressWarnings(in_fork(withCallingHandlers(
      job_fit(control_inference = control_inf("bootstrap", num_boot = 1e6), verbose = TRUE), message = die)))
    expect_true(has_ended(readRDS(file)))
  })

  test_that("a lost helper is reported and replaced, and a worker may fork again", {
    expected <- job_fit()$output
    found <- in_fork({
      job_fit()
      ps::ps_kill(helper_process())
      list(tryCatch(job_fit(), nonprobj_java_error = conditionMessage), job_fit()$output,
           in_fork(job_fit()$output), job_fit()$output)
    })
    expect_match(found[[1]], "forked worker has ended")
    expect_identical(found[-1], rep(list(expected), 3))
  })

  test_that("a worker may close all its connections", {
    expected <- job_fit()$output
    expect_identical(in_fork({
      job_fit()
      closeAllConnections()
      job_fit()$output
    }), expected)
  })

  test_that("forks work before Java starts, and after another package has started it", {
    output <- in_fresh_r({
      in_forks <- function() unlist(parallel::mclapply(1:2, function(i) control_out(k = i)$k, mc.cores = 2))
      before <- in_forks()
      invisible(rJava::.jinit())
      cat(before, in_forks())
    })
    expect_identical(output, "1 2 1 2")
  })
}
