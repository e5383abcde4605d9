# How much waiting would a second nurse save at a walk-in clinic?
library(variated)

rooms <- 4
closing <- 1440
days <- 30
student <- 2.045 # The 97.5% point of Student's t with 29 degrees of freedom

# Patients take the first room to come free. Urgent ones go straight to the hospital next door.
mean_wait <- function(day) {
  arrival <- input(day, "arrivals")
  paperwork <- input(day, "paperwork")
  treatment <- input(day, "treatment")
  free_at <- numeric(rooms)
  waits <- numeric()
  while ((now <- arrival()) < closing) {
    patient <- next_row(input(day, "patient"))
    review <- if (patient[["age"]] >= 65) 2 * patient[["medicines"]] else 0
    visit <- paperwork() + treatment() + review
    if (next_label(input(day, "triage")) != "urgent") {
      room <- which.min(free_at)
      start <- max(now, free_at[room])
      free_at[room] <- start + visit
      waits <- c(waits, start - now)
    }
  }
  mean(waits)
}

clinic <- study("clinic")

# Day r has the same patients in both scenarios, so the difference is the nurse's doing.
one <- sapply(seq_len(days) - 1, function(r) mean_wait(replication(clinic, r)))
two <- sapply(seq_len(days) - 1, function(r) mean_wait(replication(clinic, r, scenario = "second_nurse")))

cat(sprintf("one nurse:  %.3f minutes' wait\n", mean(one)))
cat(sprintf("two nurses: %.3f minutes' wait\n", mean(two)))
cat(sprintf("saved:      %.3f +/- %.3f (95%%)\n", mean(one - two), student * sd(one - two) / sqrt(days)))
