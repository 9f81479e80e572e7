//! Evaluators.

use glam::{Vec4, Vec4Swizzles};

use super::Context;
use crate::draw::Stale;
use crate::error::{check_enum, check_operation, check_value};
use crate::limits::{EVAL_MESH_POINTS, EVAL_ORDER};
use crate::state::attribute::Attribute;
use crate::state::eval::{Grid, Map, Sample};
use crate::{Capability, MapParam, MapTarget, Mode, PolygonMode, Result, Scalar};

/// The u or the v axis of an evaluator map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MapAxis {
    domain: [f32; 2],
    stride: usize,
    order: usize,
}

impl MapAxis {
    /// `order` control points over `domain`, each `stride` numbers after the one before.
    pub fn new(domain: [f32; 2], stride: usize, order: usize) -> Self {
        Self { domain, stride, order }
    }
}

impl MapTarget {
    /// How many numbers [`Context::map`] reads for these axes, or its error if they are wrong.
    #[doc(hidden)]
    pub fn points_len(self, axes: &[MapAxis]) -> Result<usize> {
        check_enum(axes.len() == self.dimensions(), "map for this many axes", self.to_gl())?;
        axes.iter().try_fold(self.components(), |length, &MapAxis { domain, stride, order }| {
            check_value(domain[0] != domain[1], "both ends of the domain at", domain[0], "ends that differ")?;
            check_value((1..=EVAL_ORDER).contains(&order), "order", order as isize as f64, "1 to 30")?;
            let fits = (self.components()..=i32::MAX as usize).contains(&stride);
            check_value(fits, "stride", stride as isize as f64, "the size of a control point or more")?;
            Ok(length.saturating_add(stride.saturating_mul(order - 1)))
        })
    }
}

fn read_map<T: Scalar>(target: MapTarget, axes: &[MapAxis], numbers: &[T]) -> Result<Map> {
    check_operation(
        numbers.len() >= target.points_len(axes)?,
        "the slice is too short for the control points",
    )?;
    let (u, v) = (axes[0], axes.get(1).copied().unwrap_or(MapAxis::new([0.0, 1.0], 0, 1)));
    let point = |n: usize| {
        let (mut point, start) = (Vec4::W, n / v.order * u.stride + n % v.order * v.stride);
        (0..target.components()).for_each(|k| point[k] = numbers[start + k].to_f32());
        point
    };
    Ok(Map {
        orders: [u.order, v.order],
        domains: [u.domain, v.domain],
        points: (0..u.order * v.order).map(point).collect(),
    })
}

/// The unit normal of a surface, whose points may be homogeneous.
fn surface_normal(sample: &Sample) -> Vec4 {
    let [along_u, along_v] =
        sample.tangents.map(|tangent| tangent.xyz() * sample.value.w - sample.value.xyz() * tangent.w);
    along_u.cross(along_v).normalize_or_zero().extend(1.0)
}

impl Context {
    /// `glMap1` and `glMap2`, by the number of axes.
    pub fn map<T: Scalar>(&mut self, target: MapTarget, axes: &[MapAxis], points: &[T]) -> Result<()> {
        let map = read_map(target, axes, points);
        self.command(Stale::empty(), move |gl| {
            let map = map.clone()?;
            check_operation(gl.state.texturing.active == 0, "evaluators need texture unit 0 to be active")?;
            gl.maps[target as usize] = map;
            Ok(())
        })
    }

    /// `glGetMap`
    pub fn get_map(&self, target: MapTarget, parameter: MapParam) -> Result<Vec<f32>> {
        self.check_outside_begin()?;
        let (map, axes) = (&self.maps[target as usize], ..target.dimensions());
        Ok(match parameter {
            MapParam::Coeff => {
                map.points.iter().flat_map(|it| it.to_array().into_iter().take(target.components())).collect()
            }
            MapParam::Order => map.orders[axes].iter().map(|&order| order as f32).collect(),
            MapParam::Domain => map.domains[axes].concat(),
        })
    }

    /// `glMapGrid1` and `glMapGrid2`: for each axis, a number of segments over a domain.
    pub fn map_grid<const N: usize>(&mut self, axes: [(i32, [f32; 2]); N]) -> Result<()> {
        const { assert!(N == 1 || N == 2, "an evaluator has one or two axes") };
        self.command(Stale::empty(), move |gl| {
            axes.iter().try_for_each(|&(segments, _)| {
                check_value(segments > 0, "segments", segments, "1 or more")
            })?;
            let grids = axes.map(|(segments, domain)| Grid { segments, domain });
            if N == 1 {
                gl.state.grids.curve = grids[0]
            } else {
                gl.state.grids.surface.copy_from_slice(&grids)
            }
            Ok(())
        })
    }

    /// `glEvalCoord1` and `glEvalCoord2`. The current values stay as they are.
    pub fn eval_coord<const N: usize>(&mut self, at: [f32; N]) {
        const { assert!(N == 1 || N == 2, "an evaluator has one or two axes") };
        self.compiled(move |gl| {
            gl.evaluate(&at);
            Ok(())
        })
        .ok();
    }

    /// `glEvalPoint1` and `glEvalPoint2`
    pub fn eval_point<const N: usize>(&mut self, steps: [i32; N]) {
        const { assert!(N == 1 || N == 2, "an evaluator has one or two axes") };
        self.compiled(move |gl| {
            let grids = if N == 1 { [gl.state.grids.curve; 2] } else { gl.state.grids.surface };
            gl.evaluate(&std::array::from_fn::<_, N, _>(|axis| grids[axis].at(steps[axis])));
            Ok(())
        })
        .ok();
    }

    /// `glEvalMesh1`: the grid's points from step `first` to `last`, as points or a line.
    pub fn eval_mesh_1(&mut self, mode: PolygonMode, [first, last]: [i32; 2]) -> Result<()> {
        self.command(Stale::empty(), move |gl| {
            check_enum(mode != PolygonMode::Fill, "mode for a curve", mode.to_gl())?;
            check_mesh_size([[first, last], [0, 0]])?;
            let mode = if mode == PolygonMode::Point { Mode::Points } else { Mode::LineStrip };
            gl.enclosed(mode, |gl| (first..=last).for_each(|i| gl.eval_point([i])))
        })
    }

    /// `glEvalMesh2`, with the first and last steps along u and along v.
    pub fn eval_mesh_2(&mut self, mode: PolygonMode, u: [i32; 2], v: [i32; 2]) -> Result<()> {
        self.command(Stale::empty(), move |gl| {
            if check_mesh_size([u, v])? == 0 {
                return Ok(());
            }
            let (columns, rows) = (|| u[0]..=u[1], || v[0]..=v[1]);
            let row = |gl: &mut Self, j| columns().for_each(|i| gl.eval_point([i, j]));
            match mode {
                PolygonMode::Point => gl.enclosed(Mode::Points, |gl| rows().for_each(|j| row(gl, j))),
                PolygonMode::Line => {
                    rows().try_for_each(|j| gl.enclosed(Mode::LineStrip, |gl| row(gl, j)))?;
                    columns().try_for_each(|i| {
                        gl.enclosed(Mode::LineStrip, |gl| rows().for_each(|j| gl.eval_point([i, j])))
                    })
                }
                PolygonMode::Fill => (v[0]..v[1]).try_for_each(|j| {
                    let points = columns().flat_map(|i| [[i, j], [i, j + 1]]);
                    gl.enclosed(Mode::QuadStrip, |gl| points.for_each(|point| gl.eval_point(point)))
                }),
            }
        })
    }

    fn evaluate(&mut self, at: &[f32]) {
        let current = self.state.current;
        let first = (at.len() - 1) * MapTarget::PER_DIMENSION;
        let mut position = None;
        // Of the maps for one attribute, that with the most components comes last, and so wins.
        for &target in &MapTarget::ALL[first..][..MapTarget::PER_DIMENSION] {
            if self.state.on(Capability::Map1Color4.plus(target as usize)) {
                let sample = self.maps[target as usize].sample([at[0], at.get(1).copied().unwrap_or(0.0)]);
                match target.attribute() {
                    Attribute::Position => position = Some((sample, target.components())),
                    attribute => self.state.current[attribute] = exact_w(sample.value, target.components()),
                }
            }
        }
        if let Some((sample, components)) = position {
            if at.len() == 2 && self.state.on(Capability::AutoNormal) {
                self.state.current[Attribute::Normal] = surface_normal(&sample);
            }
            self.attribute(Attribute::Position, exact_w(sample.value, components));
        }
        self.state.current = current;
    }
}

/// A fourth component that a map lacks is 1, whatever its weights sum to.
fn exact_w(value: Vec4, components: usize) -> Vec4 {
    if components < 4 { value.with_w(1.0) } else { value }
}

fn check_mesh_size(axes: [[i32; 2]; 2]) -> Result<u64> {
    let [columns, rows] = axes.map(|[first, last]| (i64::from(last) - i64::from(first) + 1).max(0) as u64);
    let points = columns.saturating_mul(rows);
    check_value(points <= EVAL_MESH_POINTS, "points in the mesh", points as f64, "at most 2^24")
        .map(|()| points)
}
