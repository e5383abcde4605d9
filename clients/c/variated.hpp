// variated.h for C++11: everything closes itself, and errors are thrown. Link with -lcurl.
//
//     variatedpp::Study study("clinic");
//     variatedpp::Replication run = study.scenario("second_nurse").replication(3);
//     double minutes = run.input("treatment").next();
//
// SPDX-License-Identifier: MIT
#ifndef VARIATED_HPP
#define VARIATED_HPP

#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "variated.h"

// The C header's type has taken the name "variated".
namespace variatedpp {

// A refusal, with the server's own explanation, or a fault that outlasted every attempt.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// Its on_error is not used.
using Options = variated_options;

namespace detail {
inline Options throwing(Options options) {
    options.on_error = [](const char *message, void *) { throw Error(message); };
    return options;
}
} // namespace detail

// The values of one long draw. Copies share their place. Once a call has thrown, every later one does.
class Input {
public:
    // A plain recipe, in JSON.
    explicit Input(const std::string &recipe, Options options = {}) {
        options = detail::throwing(options);
        source_.reset(variated_open(recipe.c_str(), &options), variated_close);
    }

    // Infinity once arrivals have ended.
    double next() { return variated_next(sound()); }
    double operator()() { return next(); }
    std::string next_label() { return variated_next_label(sound()); }
    std::string label(size_t column, double value) { return variated_label(sound(), column, value); }

    std::vector<double> next_row() {
        const double *row = variated_next_row(sound());
        return std::vector<double>(row, row + variated_width(sound()));
    }

    // Of the values taken so far, with their seed and count.
    std::string recipe() { return variated_recipe(sound()); }

private:
    friend class Replication;
    explicit Input(std::shared_ptr<variated> source) : source_(std::move(source)) {}

    variated *sound() const {
        if (source_->failed) throw Error("This input has failed before.");
        return source_.get();
    }

    std::shared_ptr<variated> source_;
};

// One run of a model. Use it and its inputs from one thread at a time.
class Replication {
public:
    // It goes on where it was, and keeps the replication open.
    Input input(const std::string &name) {
        return Input(std::shared_ptr<variated>(run_, variated_input(run_.get(), name.c_str())));
    }

private:
    friend class Study;
    explicit Replication(variated_replication *run) : run_(run, variated_replication_close) {}

    std::shared_ptr<variated_replication> run_;
};

// One version of a study, which threads may share.
class Study {
public:
    // Version 0 is the latest.
    explicit Study(const std::string &name, Options options = {}, int version = 0) {
        options = detail::throwing(options);
        study_.reset(variated_study_open(name.c_str(), version, &options), variated_study_close);
    }

    int version() const { return variated_study_version(study_.get()); }

    Study scenario(const std::string &name) const {
        Study other = *this;
        other.scenario_ = name;
        return other;
    }

    Replication replication(long long number, bool antithetic = false) const {
        return Replication(variated_replication_open(study_.get(), scenario_.c_str(), number, antithetic));
    }

private:
    std::shared_ptr<variated_study> study_;
    std::string scenario_;
};

// One variate for each entry of the lists, which give the parameters that the recipe leaves out.
inline std::vector<double> varying(const std::string &recipe, const std::map<std::string, std::vector<double>> &lists,
                                   Options options = {}) {
    std::vector<double> values(lists.empty() ? 0 : lists.begin()->second.size());
    std::vector<variated_list> plain;
    for (const auto &list : lists) {
        if (list.second.size() != values.size()) throw Error("The lists must have one length.");
        plain.push_back({list.first.c_str(), list.second.data()});
    }
    options = detail::throwing(options);
    variated_varying(recipe.c_str(), plain.data(), plain.size(), values.data(), values.size(), &options);
    return values;
}

} // namespace variatedpp

#endif
