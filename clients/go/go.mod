module variated

go 1.23
