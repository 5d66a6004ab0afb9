// C++ passes std::complex with no cast, from several threads at once.
#include <thread>
#include <vector>

#include "check.h"
#include "faddeyeva.h"

int main() {
    const std::vector<std::complex<double>> z(1001, {1.0, 1.0});
    std::vector<std::vector<std::complex<double>>> results(4, z);
    std::vector<std::thread> threads;
    for (auto &w : results) {
        threads.emplace_back([&] {
            faddeyeva_v2_array_d(z.size() - 1, z.data(), 13, w.data(), nullptr, nullptr, nullptr);
            faddeyeva_v2_d(1.0, 1.0, 13, &w.back(), nullptr, nullptr, nullptr);
        });
    }
    for (auto &thread : threads) thread.join();
    for (const auto &w : results) CHECK(w == decltype(z)(z.size(), results[0][0]));
    CLOSE(results[0][0].real(), V_1_1, 1e-13);

    std::complex<float> single;
    faddeyeva_v2_s(1.0f, 1.0f, 6, &single, nullptr, nullptr, nullptr);
    CLOSE(single.imag(), L_1_1, 1e-6);
    return summary();
}
