#!/usr/bin/env python3
"""Trains Stable-Baselines3's PPO, and compares it with random actions and the bot.

    python3 docs/examples/train_ppo.py [SCENARIO]
"""
import sys
from collections.abc import Callable
from typing import Any

import gymnasium
import numpy as np
import torch
from stable_baselines3 import PPO
from stable_baselines3.common.env_util import make_vec_env

import muster  # noqa: F401 (it registers the environment)

STEPS = 200_000


def make_env(scenario: str, ticks: int = 10) -> Any:
    return gymnasium.make("muster/Herd-v0", scenario=scenario, ticks=ticks,
                          set={"scenario.time_limit": 120})


def evaluate(name: str, env: Any, policy: Callable[[Any], Any]) -> None:
    results = []
    for seed in range(1000, 1100):
        observation, info = env.reset(seed=seed)
        total, won, timed_out = 0.0, False, False
        while not (won or timed_out):
            observation, reward, won, timed_out, info = env.step(policy(observation))
            total += reward
        results.append((won, info["home"], info["tick"] / 30, total))
    wins, home, seconds, totals = np.transpose(results)
    print(f"{name}: won {wins.sum():.0f} of 100, {home.mean():.1f} sheep home, "
          f"median {np.median(seconds):.1f} s, return {totals.mean():.2f}", flush=True)


def main(scenario: str = "lesson") -> None:
    torch.set_num_threads(1)
    env, every_tick = make_env(scenario), make_env(scenario, ticks=1)
    env.action_space.seed(0)
    evaluate("random", env, lambda _: env.action_space.sample())
    evaluate("full ahead", env, lambda _: [1, 0, 0, 0, 0])
    evaluate("bot", every_tick, lambda _: every_tick.unwrapped.bot_action())
    envs = make_vec_env(lambda: make_env(scenario), n_envs=16, seed=0)
    model = PPO("MlpPolicy", envs, n_steps=256, batch_size=256, seed=0)
    for fifth in range(1, 6):
        model.learn(fifth * STEPS // 5 - model.num_timesteps, reset_num_timesteps=False)
        evaluate(f"PPO, {model.num_timesteps} steps", env,
                 lambda observation: model.predict(observation, deterministic=True)[0])


if __name__ == "__main__":
    main(*sys.argv[1:2])
