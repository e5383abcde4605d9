# Base R needs no package: a recipe is a URL.
server <- Sys.getenv("VARIATED_URL", "http://127.0.0.1:8000")
recipe <- "distribution=gamma&shape=2.5&scale=4&count=10000&seed=42"

x <- read.csv(paste0(server, "/v1/variates.csv?", recipe))$value
cat(sprintf("mean %.3f, theory %.3f\n", mean(x), 2.5 * 4))

# R reads an occasional decimal one bit wrong, so take the binary form where every bit matters.
connection <- url(paste0(server, "/v1/variates.bin?", recipe), "rb")
exact <- readBin(connection, "double", n = 10000, endian = "little")
close(connection)
stopifnot(length(exact) == 10000, all.equal(x, exact))
cat(sprintf("median %.3f, theory %.3f\n", median(exact), qgamma(0.5, shape = 2.5, scale = 4)))
