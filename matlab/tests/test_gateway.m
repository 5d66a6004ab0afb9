% Run by `make test-octave`, from the project's root.
addpath('matlab');

function raises(id, word, varargin)
  try
    Faddeyeva_v2(varargin{:});
  catch problem
    assert(problem.identifier, id);
    assert(~isempty(strfind(problem.message, word)));
    return
  end
  error('no error %s', id);
end

function w = warns(id, varargin)
  lastwarn('');
  evalc('w = Faddeyeva_v2(varargin{:});');
  [~, last] = lastwarn();
  assert(last, id);
end

% Arb's values above the real axis.
table = dlmread('tests/data/w_double.txt', ' ', 2, 0);
table = table(table(:, 2) >= 0, :);
assert(rows(table) > 500);
z = complex(table(:, 1), table(:, 2));
[w, dVdx, dVdy] = Faddeyeva_v2(z, 13);
sizes = [abs(table(:, 3:4)), 10 * abs(table(:, 5)), 10 * hypot(table(:, 5), table(:, 6))];
assert(all(all(abs([real(w), imag(w), dVdx, dVdy] - table(:, 3:6)) <= 1e-13 * sizes + realmin)));
assert(Faddeyeva_v2(z), Faddeyeva_v2(z, int8(4)));

% Shapes and classes.
x = reshape(1:24, 2, 3, 4) / 5;
[w, dVdx] = Faddeyeva_v2(x, 13);
assert(real(w), exp(-x.^2), -1e-13);
assert(dVdx, -2 * x .* exp(-x.^2), -1e-12);
assert(real(Faddeyeva_v2(1:3, 13)), exp(-(1:3).^2), -1e-13);
[w, dVdx, dVdy] = Faddeyeva_v2(single(x) + 1i, 6);
assert({class(w), class(dVdx), class(dVdy), size(dVdy)}, {'single', 'single', 'single', [2, 3, 4]});
assert(double(w), erfcx(1 - 1i * double(single(x))), -2e-6);
assert(real(Faddeyeva_v2(single(1), 6)), exp(single(-1)), -1e-6);
assert(size(Faddeyeva_v2(zeros(0, 3))), [0, 3]);
assert(isnan(Faddeyeva_v2(NaN)));

% Octave's compact kinds of storage, each against the same numbers in a plain array.
compact = {diag((1:50) + 1i), diag(1:50), single(diag((1:50) + 1i)), single(diag(1:50)), eye(30, 40), eye(40)(:, 40:-1:1), ...
           0:0.01:5, 1:0, -(1:1e5), find(rand(50) >= 0), find(true(1, 999))', complex(1:9), complex(diag(1:9))};
kinds = cellfun(@typeinfo, compact, 'UniformOutput', false);
assert(all(ismember({'complex diagonal matrix', 'float diagonal matrix', 'permutation matrix', 'lazy_index'}, kinds)));
for z = compact
  [w, dVdx] = Faddeyeva_v2(z{1}, 6);
  copy = zeros(size(z{1}), class(z{1}));
  copy(:) = z{1}(:);
  [plain_w, plain_dVdx] = Faddeyeva_v2(copy, 6);
  assert({w, dVdx}, {plain_w, plain_dVdx});
  assert(double(w), erfcx(-1i * double(copy)), -2e-6);
end
assert(Faddeyeva_v2(1, 6:6), Faddeyeva_v2(1, find([0, 0, 0, 0, 0, 1])));
assert(Faddeyeva_v2(1, sparse(6)), Faddeyeva_v2(1, 6 * eye(1)));

assert(warns('faddeyeva:clamped', 1 + 1i, 3), Faddeyeva_v2(1 + 1i, 4));
assert(warns('faddeyeva:clamped', 1 + 1i, 1e20), Faddeyeva_v2(1 + 1i, 13));
warns('faddeyeva:clamped', single(1), 7);
assert(real(warns('faddeyeva:overflow', [1, -40i]))(2), Inf);

for bad = {'text', int32(1), true, {1}, struct(), sparse(1), sparse([1i, 0])}
  raises('faddeyeva:z', 'z must', bad{1});
end
for bad = {'6', 4.5, NaN, [4, 5], [], 4i, {4}}
  raises('faddeyeva:sdgts', 'sdgts must', 1, bad{1});
end
raises('faddeyeva:usage', 'Usage');
assert(~isempty(strfind(get_help_text('Faddeyeva_v2'), 'significant digits')));
disp('1 passed, 0 failed');
