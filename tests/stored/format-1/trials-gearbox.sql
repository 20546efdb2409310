BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('v3.2.0.a');
CREATE TABLE studies (
	study_id INTEGER NOT NULL, 
	study_name VARCHAR(512) NOT NULL, 
	PRIMARY KEY (study_id)
);
INSERT INTO "studies" VALUES(1,'survey 27705da10a6df357');
CREATE TABLE study_directions (
	study_direction_id INTEGER NOT NULL, 
	direction VARCHAR(8) NOT NULL, 
	study_id INTEGER NOT NULL, 
	objective INTEGER NOT NULL, 
	PRIMARY KEY (study_direction_id), 
	UNIQUE (study_id, objective), 
	FOREIGN KEY(study_id) REFERENCES studies (study_id)
);
INSERT INTO "study_directions" VALUES(1,'MINIMIZE',1,0);
INSERT INTO "study_directions" VALUES(2,'MINIMIZE',1,1);
CREATE TABLE study_system_attributes (
	study_system_attribute_id INTEGER NOT NULL, 
	study_id INTEGER, 
	"key" VARCHAR(512), 
	value_json TEXT, 
	PRIMARY KEY (study_system_attribute_id), 
	UNIQUE (study_id, "key"), 
	FOREIGN KEY(study_id) REFERENCES studies (study_id)
);
INSERT INTO "study_system_attributes" VALUES(1,1,'study:metric_names','["gear_mass", "aw_sum"]');
CREATE TABLE study_user_attributes (
	study_user_attribute_id INTEGER NOT NULL, 
	study_id INTEGER, 
	"key" VARCHAR(512), 
	value_json TEXT, 
	PRIMARY KEY (study_user_attribute_id), 
	UNIQUE (study_id, "key"), 
	FOREIGN KEY(study_id) REFERENCES studies (study_id)
);
INSERT INTO "study_user_attributes" VALUES(1,1,'title','""');
CREATE TABLE trial_heartbeats (
	trial_heartbeat_id INTEGER NOT NULL, 
	trial_id INTEGER NOT NULL, 
	heartbeat DATETIME NOT NULL, 
	PRIMARY KEY (trial_heartbeat_id), 
	UNIQUE (trial_id), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
CREATE TABLE trial_intermediate_values (
	trial_intermediate_value_id INTEGER NOT NULL, 
	trial_id INTEGER NOT NULL, 
	step INTEGER NOT NULL, 
	intermediate_value FLOAT, 
	intermediate_value_type VARCHAR(7) NOT NULL, 
	PRIMARY KEY (trial_intermediate_value_id), 
	UNIQUE (trial_id, step), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
CREATE TABLE trial_params (
	param_id INTEGER NOT NULL, 
	trial_id INTEGER, 
	param_name VARCHAR(512), 
	param_value FLOAT, 
	distribution_json TEXT, 
	PRIMARY KEY (param_id), 
	UNIQUE (trial_id, param_name), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
INSERT INTO "trial_params" VALUES(1,1,'stage 1',15.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 13, "high": 15}}');
INSERT INTO "trial_params" VALUES(2,2,'stage 1',13.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 1, "low": 13, "high": 15}}');
CREATE TABLE trial_system_attributes (
	trial_system_attribute_id INTEGER NOT NULL, 
	trial_id INTEGER, 
	"key" VARCHAR(512), 
	value_json TEXT, 
	PRIMARY KEY (trial_system_attribute_id), 
	UNIQUE (trial_id, "key"), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
INSERT INTO "trial_system_attributes" VALUES(1,1,'fixed_params','{"stage 1": 15}');
INSERT INTO "trial_system_attributes" VALUES(2,2,'fixed_params','{"stage 1": 13}');
INSERT INTO "trial_system_attributes" VALUES(3,3,'fixed_params','{"stage 1": 14}');
INSERT INTO "trial_system_attributes" VALUES(4,4,'fixed_params','{"stage 1": 13}');
INSERT INTO "trial_system_attributes" VALUES(5,1,'constraints:miss','0.0');
INSERT INTO "trial_system_attributes" VALUES(6,2,'constraints:miss','0.0');
CREATE TABLE trial_user_attributes (
	trial_user_attribute_id INTEGER NOT NULL, 
	trial_id INTEGER, 
	"key" VARCHAR(512), 
	value_json TEXT, 
	PRIMARY KEY (trial_user_attribute_id), 
	UNIQUE (trial_id, "key"), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
INSERT INTO "trial_user_attributes" VALUES(1,1,'gearwright:findings','[{"values": ["6.210441449514893", "190.0"], "miss": 0.0, "tables": {"boxes": {"shape": [2, 2, 10], "cells": [19.0, 53.0, 2.5, 20.0, 0.0, 0.0, 90.0, 0.5, 24.0, 0.0, 19.0, 48.0, 3.0, 20.0, 0.0, 0.0, 100.0, 0.5, 24.0, 0.0, 19.0, 53.0, 2.5, 20.0, 0.0, 0.0, 90.0, 0.5, 24.0, 0.0, 19.0, 47.0, 3.0, 20.0, 0.0, 0.0, 100.0, 0.5, 24.0, 0.0]}, "cell": {"shape": [1], "cells": [15]}}, "tallies": {"0:2d0ffc49592d620e": {"rejected": {}, "skipped": 0, "rated": 12, "feasible": 12}, "1:8c09176f22e054b6": {"rejected": {}, "skipped": 0, "rated": 9, "feasible": 9}}}]');
INSERT INTO "trial_user_attributes" VALUES(2,2,'gearwright:findings','[{"values": ["7.833448079002906", "212.0"], "miss": 0.0, "tables": {"boxes": {"shape": [3, 2, 10], "cells": [19.0, 47.0, 3.0, 20.0, 0.0, 0.0, 100.0, 0.5, 24.0, 0.0, 19.0, 55.0, 3.0, 20.0, 0.0, 0.0, 112.0, 0.5, 24.0, 0.0, 19.0, 46.0, 3.0, 20.0, 0.0, 0.0, 100.0, 0.5, 24.0, 0.0, 19.0, 56.0, 3.0, 20.0, 0.0, 0.0, 112.0, 0.5, 24.0, 0.0, 19.0, 46.0, 3.0, 20.0, 0.0, 0.0, 100.0, 0.5, 24.0, 0.0, 19.0, 55.0, 3.0, 20.0, 0.0, 0.0, 112.0, 0.5, 24.0, 0.0]}, "cell": {"shape": [1], "cells": [13]}}, "tallies": {"0:64ced51640e8b261": {"rejected": {}, "skipped": 0, "rated": 9, "feasible": 9}, "1:346140cb0675e22d": {"rejected": {"range of stiffness: x1 >= x2": 1, "S_H": 6}, "skipped": 0, "rated": 21, "feasible": 15}}}]');
CREATE TABLE trial_values (
	trial_value_id INTEGER NOT NULL, 
	trial_id INTEGER NOT NULL, 
	objective INTEGER NOT NULL, 
	value FLOAT, 
	value_type VARCHAR(7) NOT NULL, 
	PRIMARY KEY (trial_value_id), 
	UNIQUE (trial_id, objective), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
INSERT INTO "trial_values" VALUES(1,1,0,6.21044144951489318629e+00,'FINITE');
INSERT INTO "trial_values" VALUES(2,1,1,190.0,'FINITE');
INSERT INTO "trial_values" VALUES(3,2,0,7.83344807900290618363e+00,'FINITE');
INSERT INTO "trial_values" VALUES(4,2,1,212.0,'FINITE');
CREATE TABLE trials (
	trial_id INTEGER NOT NULL, 
	number INTEGER, 
	study_id INTEGER, 
	state VARCHAR(8) NOT NULL, 
	datetime_start DATETIME, 
	datetime_complete DATETIME, 
	PRIMARY KEY (trial_id), 
	FOREIGN KEY(study_id) REFERENCES studies (study_id)
);
INSERT INTO "trials" VALUES(1,0,1,'COMPLETE','2026-12-23 17:52:16.970487','2026-12-23 17:52:17.550268');
INSERT INTO "trials" VALUES(2,1,1,'COMPLETE','2026-12-23 17:52:17.027825','2026-12-23 17:52:17.635330');
INSERT INTO "trials" VALUES(3,2,1,'WAITING',NULL,NULL);
INSERT INTO "trials" VALUES(4,3,1,'WAITING',NULL,NULL);
CREATE TABLE version_info (
	version_info_id INTEGER NOT NULL, 
	schema_version INTEGER, 
	library_version VARCHAR(256), 
	PRIMARY KEY (version_info_id), 
	CHECK (version_info_id=1)
);
INSERT INTO "version_info" VALUES(1,12,'5.1.0');
CREATE UNIQUE INDEX ix_studies_study_name ON studies (study_name);
CREATE INDEX ix_trials_study_id ON trials (study_id);
COMMIT;
