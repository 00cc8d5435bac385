"""B-splines as such: conversion to them, knot insertion, degree elevation, splitting and
concatenation, and the linear systems that give their poles."""
