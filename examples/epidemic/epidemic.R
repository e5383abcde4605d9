# A chain-binomial epidemic in a ring of 1,000 towns. Each day's infections are one request.

towns <- 1000
# A case is infectious for one day, and a few of its contacts are next door.
contacts <- 1.5
travel <- 0.02

people <- 500 + 10 * (seq_len(towns) - 1)
cases <- ifelse(seq_len(towns) %% 100 == 1, 5, 0)
susceptible <- people - cases
daily <- numeric()

while (any(cases > 0)) {
  daily <- c(daily, sum(cases))
  neighbours <- c(cases[towns], cases[-towns]) + c(cases[-1], cases[1])
  pressure <- contacts * (cases + travel * neighbours) / people
  # Not 1 - exp(-pressure), since exp differs in its last bit from one language to another.
  risk <- pressure / (1 + pressure)
  # A town has the same uniform on the same day, whatever contacts and travel are.
  address <- list(seed = 2026, stream_name = "infections", offset = (length(daily) - 1) * towns)
  recipe <- c(list(distribution = list(name = "binomial")), address)
  cases <- variated::varying(recipe, list(n = susceptible, p = risk))
  susceptible <- susceptible - cases
}

cat(sprintf("%.0f cases in %d towns over %d days\n", sum(daily), sum(susceptible < people), length(daily)))
cat(sprintf("the worst day is day %d, with %.0f\n", which.max(daily), max(daily)))
