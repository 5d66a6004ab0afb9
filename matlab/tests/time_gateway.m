% The grid of Zaghloul (2016), Table 2. Run by `make bench-octave`, from the project's root.
addpath('matlab');
z = linspace(-200, 200, 40001)' + 1i * logspace(-20, 4, 71);
calls = {'w = erfcx(-1i * z);', 'w = Faddeyeva_v2(z, 13);', 'w = Faddeyeva_v2(z, 4);', ...
         '[w, dVdx, dVdy] = Faddeyeva_v2(z, 13);', '[w, dVdx, dVdy] = Faddeyeva_v2(z, 4);'};
best = Inf(size(calls));
for round = 1:7
  for k = 1:numel(calls)
    clear w dVdx dVdy
    tic;
    eval(calls{k});
    best(k) = min(best(k), toc);
  end
end
for k = 1:numel(calls)
  printf('%-40s %6.1f ms, %4.1f times as fast as erfcx\n', calls{k}, 1e3 * best(k), best(1) / best(k));
end
