% The least lambda with -u'' = lambda*u on [0, 1] and u = 0 at both ends.
% Usage: octave-cli eigenvalue.m N
n = str2double(argv(){1});
h = 1/n;
A = toeplitz([2, -1, zeros(1, n - 3)])/h^2;
printf("lambda = %.15g\n", min(eig(A)));
