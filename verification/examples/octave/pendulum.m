% q' = p + f1(t), p' = -g*sin(q) + f2(t). The case generates the class mms.
% Usage: octave-cli pendulum.m STEPS DT G
[steps, dt, g] = num2cell(str2double(argv())){:};
rate = @(t, y) [y(2) + mms.source_1(t); -g*sin(y(1)) + mms.source_2(t)];

t = 0;
y = [mms.initial_q(t); mms.initial_p(t)];
for step = 1:steps
  k1 = rate(t, y);
  k2 = rate(t + dt/2, y + dt/2*k1);
  k3 = rate(t + dt/2, y + dt/2*k2);
  k4 = rate(t + dt, y + dt*k3);
  y += dt/6*(k1 + 2*k2 + 2*k3 + k4);
  t = step*dt;
end

q = y(1);
p = y(2);
save -v7 pendulum.mat t q p
