"""What may stand in ``<gazebo>``. Read from sdformat 12 to 17: its converter from URDF, and SDF 1.9 to 1.12.

The converter reads a few settings of its own. It copies all else into the SDF of the model, link or joint.
"""

from collections.abc import Mapping
from typing import NamedTuple

from colcon_rosxml.check.robot.gazebo.values import (
    COLOUR,
    FLAG,
    INTEGER,
    NOT_NEGATIVE,
    NUMBER,
    POSE,
    TEXT,
    VECTOR_2,
    VECTOR_3,
    Value,
    converted,
    number,
    one_of,
)


class Form(NamedTuple):
    """What sdformat reads of an element. One with neither a value nor children is not looked into."""

    value: Value | None = None
    may_be_empty: bool = True
    attributes: Mapping[str, Value] = {}
    """Those that it must have."""
    children: Mapping[str, "Form"] = {}


def _form(parts: Mapping[str, Value | Form]) -> Form:
    """Make a form from lists of names. ``@name`` is an attribute that is needed; ``name!`` must not be empty."""
    attributes, children = {}, {}
    for names, part in parts.items():
        for name in names.split():
            if isinstance(part, Form):
                children[name] = part
            elif name.startswith("@"):
                attributes[name[1:]] = part
            else:
                children[name.removesuffix("!")] = Form(part, may_be_empty=not name.endswith("!"))
    return Form(attributes=attributes, children=children)


_FREE = Form()
_PLUGIN = _form({"@filename": TEXT})

_NOISE_TYPE = one_of("a type of noise", "none gaussian gaussian_quantized", any_case=True)
_NOISE = _form(
    {
        "@type": _NOISE_TYPE,
        "mean bias_mean dynamic_bias_correlation_time precision": NUMBER,
        "stddev bias_stddev dynamic_bias_stddev": NOT_NEGATIVE,
    }
)
_NOISY = _form({"noise": _NOISE})
_NOISY_AXES = _form({"x y z": _NOISY})
_IMAGE_FORMAT = one_of(
    "an image format",
    "R8G8B8 B8G8R8 L8 L16 L_INT8 L_INT16 RGB_INT8 RGB_INT16 RGB_INT32 BGR_INT8 BGR_INT16 BGR_INT32 RGBA_INT8 BGRA_INT8 "
    "R_FLOAT16 R_FLOAT32 RGB_FLOAT16 RGB_FLOAT32 BAYER_RGGB8 BAYER_BGGR8 BAYER_GBRG8 BAYER_GRBG8",
)
_LENS = _form(
    {
        "type!": TEXT,
        "scale_to_hfov!": FLAG,
        "cutoff_angle": number(0, 3.141592653),
        "env_texture_size": number(4, 2048),
        "custom_function": _form({"c1 c2 c3 f": NUMBER, "fun!": TEXT}),
        "intrinsics": _form({"fx! fy! cx! cy! s!": NUMBER}),
        "projection": _form({"p_fx p_fy p_cx p_cy tx ty": NUMBER}),
    }
)
_CAMERA = _form(
    {
        "pose": POSE,
        "triggered": FLAG,
        "camera_info_topic trigger_topic segmentation_type box_type optical_frame_id": TEXT,
        "horizontal_fov!": number(0.001, 6.283186),
        "visibility_mask": INTEGER,
        "image": _form({"width! height! anti_aliasing": INTEGER, "format": _IMAGE_FORMAT}),
        "clip": _form({"near!": NOT_NEGATIVE, "far!": number(0.1)}),
        "save": _form({"@enabled": FLAG, "path!": TEXT}),
        "depth_camera": _form({"output!": TEXT, "clip": _form({"near": NOT_NEGATIVE, "far": number(0.1)})}),
        "noise": _form({"type!": _NOISE_TYPE, "mean stddev": NUMBER}),
        "distortion": _form({"k1 k2 k3 p1 p2": NUMBER, "center": VECTOR_2}),
        "lens": _LENS,
    }
)
_SWEEP = {"samples!": INTEGER, "min_angle! max_angle! resolution": NUMBER}
_LIDAR = _form(
    {
        "scan": _form({"horizontal": _form(_SWEEP | {"resolution!": NUMBER}), "vertical": _form(_SWEEP)}),
        "range": _form({"min! max! resolution": NUMBER}),
        "noise": _form({"type!": TEXT, "mean stddev": NUMBER}),
        "visibility_mask": INTEGER,
    }
)
_IMU = _form(
    {
        "orientation_reference_frame": _form({"localization!": TEXT, "custom_rpy grav_dir_x": VECTOR_3}),
        "angular_velocity linear_acceleration": _NOISY_AXES,
        "enable_orientation": FLAG,
    }
)
_FORCE_TORQUE = _form(
    {
        "frame": one_of("a frame for forces", "child parent sensor"),
        "measure_direction": one_of("a direction", "child_to_parent parent_to_child"),
        "force torque": _NOISY_AXES,
    }
)
_SENSOR_TYPE = one_of(
    "a type of sensor",
    "camera depth depth_camera rgbd rgbd_camera thermal thermal_camera segmentation segmentation_camera boundingbox "
    "boundingbox_camera wideanglecamera wide_angle_camera logical_camera multicamera lidar gpu_lidar ray gpu_ray sonar "
    "imu magnetometer altimeter air_pressure air_speed navsat gps contact force_torque rfid rfidtag wireless_receiver "
    "wireless_transmitter custom",
)
_SENSOR = _form(
    {
        "@name topic": TEXT,
        "@type": _SENSOR_TYPE,
        "always_on visualize enable_metrics": FLAG,
        "update_rate": NUMBER,
        "pose": POSE,
        "plugin": _PLUGIN,
        "camera": _CAMERA,
        "lidar ray": _LIDAR,
        "imu": _IMU,
        "force_torque": _FORCE_TORQUE,
        "contact": _form({"collision! topic!": TEXT}),
        "magnetometer": _NOISY_AXES,
        "navsat gps": _form({"position_sensing velocity_sensing": _form({"horizontal vertical": _NOISY})}),
        "altimeter": _form({"vertical_position vertical_velocity": _NOISY}),
        "air_pressure": _form({"reference_altitude": NUMBER, "pressure": _NOISY}),
        "air_speed": _form({"pressure": _NOISY}),
        "logical_camera": _form({"near! far! aspect_ratio! horizontal_fov!": NUMBER}),
        "sonar": _form({"geometry": TEXT, "min! max! radius": NUMBER}),
        "transceiver": _form({"essid": TEXT, "gain! power! sensitivity frequency min_frequency max_frequency": NUMBER}),
        "rfid rfidtag": _FREE,
    }
)

_FRICTION = _form(
    {
        "ode": _form({"mu mu2": NOT_NEGATIVE, "slip1 slip2": NUMBER, "fdir1": VECTOR_3}),
        "bullet": _form({"friction friction2": NOT_NEGATIVE, "rolling_friction": NUMBER, "fdir1": VECTOR_3}),
        "torsional": _form(
            {
                "coefficient patch_radius surface_radius": NOT_NEGATIVE,
                "use_patch_radius": FLAG,
                "ode": _form({"slip": NUMBER}),
            }
        ),
    }
)
_CONTACT = _form(
    {
        "collide_without_contact": FLAG,
        "collide_without_contact_bitmask collide_bitmask category_bitmask": INTEGER,
        "poissons_ratio elastic_modulus": NUMBER,
        "ode": _form({"soft_cfm soft_erp kp kd max_vel min_depth": NUMBER}),
        "bullet": _FREE,
    }
)
_BOUNCE = _form({"restitution_coefficient": number(0, 1), "threshold": NUMBER})
_COLLISION = _form(
    {
        "pose": POSE,
        "laser_retro density": NUMBER,
        "max_contacts": INTEGER,
        "surface": _form({"friction": _FRICTION, "contact": _CONTACT, "bounce": _BOUNCE, "soft_contact": _FREE}),
        "geometry auto_inertia_params": _FREE,
    }
)
_MATERIAL = _form(
    {
        "ambient diffuse specular emissive": COLOUR,
        "lighting double_sided": FLAG,
        "shininess render_order": NUMBER,
        "script": _form({"uri! name!": TEXT}),
        "shader pbr": _FREE,
    }
)
_VISUAL = _form(
    {
        "pose": POSE,
        "cast_shadows": FLAG,
        "laser_retro transparency": NUMBER,
        "visibility_flags": INTEGER,
        "material": _MATERIAL,
        "plugin": _PLUGIN,
        "geometry meta": _FREE,
    }
)
_LIGHT = _form(
    {
        "@name": TEXT,
        "@type": one_of("a type of light", "point spot directional"),
        "pose": POSE,
        "cast_shadows light_on visualize": FLAG,
        "intensity": NUMBER,
        "diffuse specular": COLOUR,
        "direction!": VECTOR_3,
        "attenuation": _form({"range! linear constant quadratic": NUMBER}),
        "spot": _form({"inner_angle! outer_angle! falloff!": NUMBER}),
    }
)
_LINK = _form(
    {
        "@name": TEXT,
        "pose": POSE,
        "gravity enable_wind self_collide kinematic must_be_base_link": FLAG,
        "velocity_decay": _form({"linear angular": NUMBER}),
        "collision": _COLLISION,
        "visual": _VISUAL,
        "sensor": _SENSOR,
        "light": _LIGHT,
        "battery": _form({"@name": TEXT, "voltage!": NUMBER}),
        "inertial projector audio_sink audio_source particle_emitter": _FREE,
    }
)
_AXIS = _form(
    {
        "xyz!": VECTOR_3,
        "dynamics": _form({"damping friction spring_reference! spring_stiffness!": NUMBER}),
        "limit": _form({"lower upper effort velocity stiffness dissipation": NUMBER}),
        "mimic": _FREE,
    }
)
_JOINT_TYPES = "fixed revolute continuous prismatic ball universal revolute2 screw gearbox"
_JOINT = _form(
    {
        "@name parent! child! gearbox_reference_body": TEXT,
        "@type": one_of("a type of joint", _JOINT_TYPES, any_case=True),
        "pose": POSE,
        "gearbox_ratio thread_pitch screw_thread_pitch": NUMBER,
        "axis axis2": _AXIS,
        "physics": _form({"provide_feedback": FLAG, "ode simbody": _FREE}),
        "sensor": _SENSOR,
    }
)
_MODEL = _form(
    {
        "pose": POSE,
        "static self_collide allow_auto_disable enable_wind": FLAG,
        "link": _LINK,
        "joint": _JOINT,
        "plugin": _PLUGIN,
        "frame model": _form({"@name": TEXT}),
        "gripper include model_state": _FREE,
    }
)
FORMS = {"robot": _MODEL, "link": _LINK, "joint": _JOINT}
"""By what the block refers to."""

_OWN_NUMBER = converted(NUMBER)
SETTINGS = {
    "robot": _form({"static canonicalBody": TEXT}).children,
    "link": _form(
        {
            "material turnGravityOff selfCollide": TEXT,
            "mu1! mu2!": converted(NOT_NEGATIVE),
            "kp! kd! maxVel! minDepth! dampingFactor! laserRetro!": _OWN_NUMBER,
            "maxContacts!": converted(INTEGER),
            "fdir1": VECTOR_3,
        }
    ).children,
    "joint": _form(
        {
            "preserveFixedJoint disableFixedJointLumping provideFeedback implicitSpringDamper cfmDamping": TEXT,
            "springReference! springStiffness! stopCfm! stopErp! fudgeFactor!": _OWN_NUMBER,
        }
    ).children,
}
"""The converter's own. It reads them in any block, from the text or from ``value``, but uses them only in these."""
