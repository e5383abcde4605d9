// Through the C++ wrapper, whose every call is one of the C client's.
#include <sys/wait.h>

#include <future>
#include <iostream>
#include <sstream>

#include "variated.hpp"

using namespace variatedpp;
using Words = std::vector<std::string>;

static std::string url, key;
static Options options;
static std::unique_ptr<Study> study;
static std::unique_ptr<Replication> run;
static std::unique_ptr<Input> input;

static std::string hex(const std::vector<double> &values) {
    std::string words;
    for (double value : values) {
        unsigned long long bits;
        char word[18];
        memcpy(&bits, &value, sizeof bits);
        snprintf(word, sizeof word, "%016llx\t", bits);
        words += word;
    }
    return words;
}

static std::string next(Input from, int count) {
    std::vector<double> values;
    while (count--) values.push_back(from());
    return hex(values);
}

static std::string forked(int count) {
    FILE *shared = tmpfile();
    pid_t child = fork();
    std::string own = next(*input, count), childs(own.size(), '?');
    if (!child) {
        fputs(own.c_str(), shared), fflush(shared);
        input.reset(), run.reset(), study.reset();
        _exit(0);
    }
    waitpid(child, nullptr, 0), rewind(shared);
    childs.resize(fread(&childs[0], 1, childs.size(), shared));
    fclose(shared);
    return childs + own;
}

static std::string obey(const Words &words) {
    auto number = [&](size_t place) { return std::stoi(words[place]); };
    const std::string &command = words[0];
    std::string results;
    if (command == "client") {
        url = words[1], key = words[2];
        options.url = url.empty() ? nullptr : url.c_str(), options.key = key.empty() ? nullptr : key.c_str();
        options.block = number(3), options.attempts = number(4), options.timeout_seconds = number(5);
    } else if (command == "study") {
        study.reset(new Study(words[1], options, number(2)));
        results = std::to_string(study->version());
    } else if (command == "replication") {
        run.reset(new Replication(study->scenario(words[1]).replication(std::stoll(words[2]), number(3))));
    } else if (command == "input") {
        input.reset(new Input(run->input(words[1])));
    } else if (command == "open") {
        input.reset(new Input(words[1], options));
    } else if (command == "next") {
        results = next(*input, number(1));
    } else if (command == "labels") {
        for (int left = number(1); left; left--) results += input->next_label() + "\t";
    } else if (command == "rows") {
        for (int left = number(1); left; left--) results += hex(input->next_row());
    } else if (command == "recipe") {
        results = input->recipe();
    } else if (command == "varying") {
        std::vector<double> p;
        for (size_t place = 2; place < words.size(); place++) p.push_back(std::stod(words[place]));
        std::string recipe = R"({"distribution": {"name": "binomial", "n": 1000}, "seed": 7, "stream_name": "é", )";
        results = hex(varying(recipe + "\"offset\": " + words[1] + "}", {{"p", p}}, options));
    } else if (command == "parallel") {
        auto read = [&](int r) { return next(study->replication(r).input(words[1]), number(3)); };
        std::vector<std::future<std::string>> runs;
        for (int r = 0; r < number(2); r++) runs.push_back(std::async(std::launch::async, read, r));
        for (auto &each : runs) results += each.get();
    } else if (command == "fork") {
        results = forked(number(1));
    } else {
        abort();
    }
    return results;
}

int main() {
    for (std::string line, word; std::getline(std::cin, line);) {
        Words words;
        for (std::istringstream parts(line + "\t"); std::getline(parts, word, '\t');) words.push_back(word);
        try {
            std::string results = obey(words);
            std::cout << "ok\t" << results << std::endl;
        } catch (const Error &error) {
            std::cout << "error\t" << error.what() << std::endl;
        }
    }
}
